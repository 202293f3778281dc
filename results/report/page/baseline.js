// The configurations against one of them. The figures are those of `compare --baseline`, from
// results/analysis/baseline.cpp and statistics.cpp, but under the page's filters.

const ratio_metrics =
    [['wall_s', 'time'], ['effort', 'effort'], ['terms', 'terms'], ['peak_mb', 'memory']];

/** The 97.5% quantile of Student's t distribution. */
function tQuantile(n) {
  return [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060][n - 1] ??
      1.959964 + (2.372271 + (2.822499 + (2.555850 + 1.589534 / n) / n) / n) / n;
}

/** The mean and its 95% confidence interval, each passed through `back`. Null without values. */
function estimateMean(values, back = x => x) {
  const count = values.length;
  if (count === 0) return null;
  const centre = mean(values);
  if (count === 1) return {value: back(centre), low: null, high: null, count};
  const variance = sum(values.map(value => (value - centre) ** 2)) / (count - 1);
  const margin = tQuantile(count - 1) * Math.sqrt(variance / count);
  return {value: back(centre), low: back(centre - margin), high: back(centre + margin), count};
}

/** Of pairs of cases, the baseline's first. Effort compares only within one solver version. */
function estimateRatio(pairs, metric) {
  const solverOf = c => c.runs[0].solver_version;
  const logarithms =
      pairs.filter(pair => pair.every(c => c.solved && c.value(metric) > 0))
          .filter(([base, own]) => metric !== 'effort' || solverOf(base) === solverOf(own))
          .map(([base, own]) => Math.log(own.value(metric) / base.value(metric)));
  return estimateMean(logarithms, Math.exp);
}

function standingOf(selection, baseline, config) {
  const pairs = pairsOf(selection, baseline, config)
                    .filter(([{instance}]) => !selection.ambiguous.has(instance));
  const only = side => pairs.filter(pair => pair[side].solved && !pair[1 - side].solved);
  const other = value => config === baseline ? null : value;
  return {
    config,
    pairs,
    instances: pairs.length,
    solved: pairs.filter(([, own]) => own.solved).length,
    changed: [...only(1), ...only(0)],
    gained: other(only(1).length),
    lost: other(only(0).length),
    both: other(pairs.filter(pair => pair.every(c => c.solved)).length),
    par2: pairs.length ? mean(pairs.map(([, own]) => own.par2)) : null,
    change: other(estimateMean(pairs.map(([base, own]) => own.par2 - base.par2))),
    ...Object.fromEntries(ratio_metrics.map(([key]) => [key, other(estimateRatio(pairs, key))])),
  };
}

function formatFactor(ratio) {
  if (ratio < 0.1) return ratio.toPrecision(2);
  return ratio.toFixed(ratio >= 99.95 ? 0 : ratio >= 9.995 ? 1 : 2);
}

const formatChange = seconds => `${seconds < 0 ? '-' : '+'}${Math.abs(seconds).toFixed(3)}`;

/** A cell is coloured where its whole interval lies on one side of `neutral`. */
function estimateColumn(key, title, format, neutral, usualCount) {
  const unit = neutral === 1 ? '×' : '';
  const show = row => {
    if (!row[key]) return '';
    const {value, low, high, count} = row[key];
    const range = low === null ? '' : ` [${format(low)}, ${format(high)}]`;
    const basis = count === usualCount(row) ? '' : ` on ${formatCount(count)}`;
    return element(
        'span', {}, format(value) + unit, element('span', {className: 'interval'}, range + basis));
  };
  const className = ({[key]: estimate}) => (estimate?.low ?? neutral) > neutral ? 'worse' :
      (estimate?.high ?? neutral) < neutral                                     ? 'better' :
                                                                                  '';
  const part = (end, suffix) => ({title: title + suffix, value: row => row[key]?.[end] ?? null});
  const estimate = part('value', '');
  return {
    ...estimate,
    numeric: true,
    show,
    className,
    parts: [estimate, part('low', ', low'), part('high', ', high')]
  };
}

function standingsTable(rows) {
  const columns = [
    configColumn,
    numberColumn('instances'),
    numberColumn('solved'),
    numberColumn('gained', 'gained', formatCount, {className: row => row.gained ? 'better' : ''}),
    numberColumn('lost', 'lost', formatCount, {className: row => row.lost ? 'worse' : ''}),
    numberColumn('par2', 'PAR-2 (s)', value => value?.toFixed(3)),
    estimateColumn('change', 'change (s)', formatChange, 0, row => row.instances),
    numberColumn('both', 'both solve'),
    ...ratio_metrics.filter(([key]) => rows.some(row => row[key]))
        .map(([key, title]) => estimateColumn(key, title, formatFactor, 1, row => row.both)),
  ];
  return new DataTable('baseline', columns, rows).node;
}

/** A forest plot: each configuration's ratio, on a line that spans its interval. */
function ratioChart(rows, baseline, metric) {
  // The interval of two or three instances can be so wide that it would dwarf all others.
  const within = ({value}, end) => Math.min(Math.max(end ?? value, value / 30), value * 30);
  const x = logAxis(
      `${metrics.get(metric).title}, relative to ${axisLabel(baseline)}`,
      [1, ...rows.flatMap(({ratio}) => [within(ratio, ratio.low), within(ratio, ratio.high)])]);
  const datasets = rows.flatMap(({config, ratio: {value, low, high, count}}, y) => {
    const {colour} = styleOf(config);
    const range = low === null ? '' : ` (${formatFactor(low)} to ${formatFactor(high)})`;
    const note = `${config}: ${formatFactor(value)}${range}, on ${counted(count, 'instance')}`;
    const ends = [Math.max(low ?? value, x.min), Math.min(high ?? value, x.max)].map(x => ({x, y}));
    return [
      marks(
          config, colour, 'circle', [{x: value, y, note}],
          {backgroundColor: colour, unlisted: true}),
      {...guide(...ends, []), borderColor: colour, borderWidth: 2},
    ];
  });
  const y = rowAxis(rows.map(({config}) => config));
  return pointChart([...datasets, guide({x: 1, y: y.min}, {x: 1, y: y.max})], x, y);
}

function ratioFigures(others, baseline, chosen) {
  return [chosen, ...['effort', 'terms'].filter(metric => metric !== chosen && metrics.has(metric))]
      .map(
          metric =>
              [metric,
               others.map(({config, pairs}) => ({config, ratio: estimateRatio(pairs, metric)}))
                   .filter(({ratio}) => ratio)])
      .filter(([, rows]) => rows.length > 0)
      .slice(0, 2)
      .map(
          ([metric, rows]) => new Figure(
              `baseline-${metric}`, `Ratio of ${metrics.get(metric).title}`,
              () => ratioChart(rows, baseline, metric), 100 + 26 * rows.length));
}

function changesList(others) {
  const rows =
      others.flatMap(({config, changed}) => changed.map(([base, own]) => ({
                                                          config,
                                                          instance: own.instance,
                                                          change: own.solved ? 'gained' : 'lost',
                                                          baseline: describeOutcome(base, 'wall_s'),
                                                          own: describeOutcome(own, 'wall_s'),
                                                        })));
  const columns = [
    configColumn, ...['instance', 'change', 'baseline'].map(key => textColumn(key)),
    textColumn('own', {title: 'this one'})
  ];
  return rows.length ? folded(
                           `Gained and lost: ${counted(rows.length, 'case')}`,
                           new DataTable('gained-and-lost', columns, rows, 20).node) :
                       null;
}

/** The configuration that most others are variants of; failing that, one without options. */
function likelyBaseline({byConfig}) {
  const firsts = [...byConfig.values()]
                     .map(([c]) => c.runs[0])
                     .sort((a, b) => collator.compare(a.config, b.config));
  const merit = ({name, setup}) =>
      2 * firsts.filter(run => run.setup.startsWith(`${name}:`)).length + (setup ? 0 : 1);
  return firsts.reduce((best, run) => merit(run) > merit(best) ? run : best).config;
}

/** `state.baseline` is kept, so that the choice outlasts a change of filters. */
function baselineSection(selection, state) {
  const configs = [...selection.byConfig.keys()].sort(collator.compare);
  if (configs.length < 2) return null;
  const initial = configs.find(config => config === state.baseline) ?? likelyBaseline(selection);
  const content = element('div');
  const show = baseline => {
    const others = configs.filter(config => config !== baseline)
                       .map(config => standingOf(selection, baseline, config))
                       .sort(
                           (a, b) => (a.change?.value ?? Number.MAX_VALUE) -
                               (b.change?.value ?? Number.MAX_VALUE));
    content.replaceChildren(element(
        'div', {}, standingsTable([standingOf(selection, baseline, baseline), ...others]),
        changesList(others), figureGrid(ratioFigures(others, baseline, state.metric))));
  };
  show(initial);
  const chooser = dropdown('against', 'Baseline', asChoices(configs), initial, config => {
    show(state.baseline = config);
    Figure.refresh();
  });
  return section(
      'baseline', 'Against a baseline',
      'Each row is over the instances that it and the baseline both ran. Timeouts count in PAR-2 ' +
          'and its change, but not in the ratios to the right: those are geometric means over the ' +
          'instances that both solve. Under each value is its 95% confidence interval over the ' +
          'instances, and a colour means that it shows a difference. Effort is compared only ' +
          'within one solver version.',
      controls(chooser), content);
}
