// The figures: scaling, cactus, scatter and race winners.

const families_shown = 30;

const axisTitle = metric => metrics.get(metric).title + metrics.get(metric).unit;

function describeOutcome(c, metric) {
  const value = c.value(metric);
  return value === null ? c.status : `${c.status} (${metrics.get(metric).format(value)})`;
}

const describeCase = (c, metric) => `${c.config}: ${describeOutcome(c, metric)}`;

// Timeouts are crosses. Runs that ended without a verdict in another way are hollow.
const failure_marks = [
  ['timeout', 'crossRot', ['timeout']],
  ['unknown, memout or error', 'circle', ['unknown', 'memout', 'error']],
  ['wrong', 'star', ['wrong', 'disputed']],
];

function scalingChart(cases, metric) {
  const drawable = cases.filter(c => c.status !== 'skipped' && c.n > 0 && c.value(metric) > 0);
  const point = c =>
      ({x: c.n, y: c.value(metric), note: `${c.instance}, ${describeCase(c, metric)}`});
  const datasets = [];
  for (const [config, own] of groupBy(drawable, c => c.config)) {
    own.sort((a, b) => a.n - b.n);
    datasets.push(line(config, own.filter(c => c.solved).map(point)));
    const {last, next} = frontier(own);
    if (last && next?.status === 'timeout') {
      // The crosses of all configurations share one line; this shows whose is whose.
      datasets.push(
          {...guide(point(last), point(next)), borderColor: styleOf(config).colour, of: config});
    }
    for (const [, shape, statuses] of failure_marks) {
      const failed = own.filter(c => statuses.includes(c.status)).map(point);
      if (failed.length)
        datasets.push(marks(config, styleOf(config).colour, shape, failed, {unlisted: true}));
    }
  }
  for (const [label, shape, statuses] of failure_marks) {
    if (drawable.some(c => statuses.includes(c.status)))
      datasets.push(marks(label, grey, shape, []));
  }
  const x = logAxis('N', drawable.map(c => c.n));
  const limits = distinct(drawable.filter(c => c.status === 'timeout'), c => c.limit);
  for (const y of metric === 'wall_s' ? limits : [])
    datasets.push(guide({x: x.min, y}, {x: x.max, y}));
  return pointChart(datasets, x, logAxis(axisTitle(metric), drawable.map(c => c.value(metric))));
}

function scalingSection(selection, {metric}) {
  const families =
      [...selection.byFamily].filter(([, cases]) => cases.some(c => c.n !== cases[0].n));
  if (families.length === 0) return null;
  const figures = families.slice(0, families_shown)
                      .map(
                          ([family, cases]) => new Figure(
                              `scaling-${family}`, family, () => scalingChart(cases, metric)));
  const more = families.length > families_shown ? ' Choose a family above to see the others.' : '';
  return section(
      'scaling', 'Scaling',
      `Median ${metrics.get(metric).title} against the size N, on log scales. A cross is a ` +
          `timeout: the true value lies above it.${more}`,
      figureGrid(figures));
}

function cactusChart(selection, metric) {
  const series = [
    ...selection.byConfig, [virtual_best, selection.virtualBest(c => c.value(metric) ?? Infinity)]
  ];
  const datasets =
      series
          .map(([config, cases]) => {
            const points = cases.filter(c => c.solved).map(c => ({c, y: c.value(metric)}));
            return line(
                config,
                points.filter(({y}) => y > 0)
                    .sort((a, b) => a.y - b.y)
                    .map(
                        ({c, y}, i) =>
                            ({x: i + 1, y, note: `${c.instance}, ${describeCase(c, metric)}`})));
          })
          .filter(({data}) => data.length > 0);
  const values = datasets.flatMap(({data}) => data.map(({y}) => y));
  return pointChart(datasets, linearAxis('instances solved'), logAxis(axisTitle(metric), values));
}

/** The instances that both configurations ran, as pairs of cases. */
function pairsOf(selection, first, second) {
  return [...selection.byInstance.values()]
      .map(cases => [first, second].map(config => cases.find(c => c.config === config)))
      .filter(([a, b]) => a && b);
}

function scatterChart(pairs, configs, metric) {
  const drawable = pairs.filter(pair => pair.every(c => !c.solved || c.value(metric) > 0));
  const known = drawable.flat().filter(c => c.solved).map(c => c.value(metric));
  const limits = drawable.flat().filter(c => !c.solved && metric === 'wall_s').map(c => c.limit);
  // What was not solved lies on a line: at the time limit, or else beyond every value.
  const unsolvedAt = greatest([...limits, greatest(known) * (limits.length ? 1 : 1.5), 1e-3]);
  const point = ([a, b]) => ({
    x: a.solved ? a.value(metric) : unsolvedAt,
    y: b.solved ? b.value(metric) : unsolvedAt,
    note: `${a.instance}, ${describeCase(a, metric)}, ${describeCase(b, metric)}`,
  });
  const kinds = groupBy(drawable, ([a, b]) => a.solved && b.solved ? a.status : 'unsolved');
  const size = drawable.length > 500 ? {pointRadius: 2, borderWidth: 1} : {pointRadius: 3.5};
  const datasets =
      [
        ['sat', 'sat', colours[0], 'circle'],
        ['unsat', 'unsat', colours[1], 'triangle'],
        ['unsolved', 'unsolved by one or both', '#111111', 'crossRot'],
      ].filter(([kind]) => kinds.has(kind))
          .map(([kind, label, colour,
                 shape]) => marks(label, colour, shape, kinds.get(kind).map(point), size));
  const span = kinds.has('unsolved') ? [...known, unsolvedAt] : known;
  const [x, y] = configs.map(config => logAxis(`${config}: ${axisTitle(metric)}`, span));
  for (const factor of [1, 10, 0.1]) {
    datasets.push(guide(
        {x: x.min, y: x.min * factor}, {x: x.max, y: x.max * factor}, factor === 1 ? [] : [2, 4]));
  }
  if (kinds.has('unsolved')) {
    datasets.push(
        guide({x: x.min, y: unsolvedAt}, {x: unsolvedAt, y: unsolvedAt}),
        guide({x: unsolvedAt, y: x.min}, {x: unsolvedAt, y: unsolvedAt}));
  }
  return pointChart(datasets, x, y);
}

function headToHead(pairs, [first, second], metric) {
  const both = pairs.filter(pair => pair.every(c => c.solved && c.value(metric) > 0));
  const only = side => pairs.filter(pair => pair[side].solved && !pair[1 - side].solved).length;
  const ratio = geometricMean(both.map(([a, b]) => b.value(metric) / a.value(metric)));
  const common = both.length === 0 ?
      '' :
      `On the ${counted(both.length, 'instance')} that both solve, ${second} takes ` +
          `${formatCount(rounded(ratio))} times the ${metrics.get(metric).title} of ${
              first} (geometric mean). `;
  return `${common}Only ${first} solves ${only(0)}, and only ${second} solves ${only(1)}.`;
}

/** `state.pair` is kept, so that the choice outlasts a change of filters. */
function scatterFigure(selection, state) {
  const configs = [...selection.byConfig.keys()];
  const holder = element('div', {id: 'scatter'});
  if (!state.pair?.every(config => configs.includes(config))) {
    const rank = config => score(selection.byConfig.get(config)).par2;
    state.pair = [...configs].sort((a, b) => rank(a) - rank(b)).slice(0, 2);
  }
  const summary = element('p', {className: 'faint'});
  const plot = element('div');
  const show = () => {
    const pair = [...state.pair];
    const pairs = pairsOf(selection, ...pair);
    const define = () => scatterChart(pairs, pair, state.metric);
    plot.replaceChildren(new Figure(`scatter-${pair.join('-')}`, 'Scatter plot', define, 480).node);
    summary.textContent = headToHead(pairs, pair, state.metric);
  };
  const choosers = ['x', 'y'].map(
      (axis, side) =>
          dropdown(`scatter-${axis}`, axis, asChoices(configs), state.pair[side], config => {
            state.pair[side] = config;
            show();
            Figure.refresh();
          }));
  holder.append(plot, controls(choosers), summary);
  show();
  return {node: holder};
}

function comparisonSection(selection, state) {
  const figures =
      [new Figure('cactus', 'Cactus plot', () => cactusChart(selection, state.metric), 480)];
  if (selection.byConfig.size > 1) figures.push(scatterFigure(selection, state));
  return section(
      'comparison', 'Side by side',
      'The cactus plot orders the instances that each configuration solves by their cost: lower and ' +
          'further right is better. In the scatter plot, x wins above the diagonal, and the dotted ' +
          'lines mark a factor of ten.',
      figureGrid(figures));
}

function winnersChart(byFamily) {
  const runs = [...byFamily.values()].flat();
  const winners = [...groupBy(runs, run => run.winner)].sort((a, b) => b[1].length - a[1].length);
  const datasets = winners.map(
      ([winner]) => ({
        label: winner,
        data: [...byFamily.values()].map(own => own.filter(run => run.winner === winner).length),
        backgroundColor: styleOf(winner).colour,
      }));
  return barChart([...byFamily.keys()], datasets, linearAxis('races won'));
}

function winnersTable(race, runs) {
  const rows = [...groupBy(runs, run => run.winner)].sort((a, b) => b[1].length - a[1].length);
  const share = won => 100 * won.length / runs.length;
  const time = won => median(won.map(run => run.wall_s));
  return new DataTable(
      `winners-${race}`,
      [
        {title: 'member', value: ([winner]) => winner, show: ([winner]) => configLabel(winner)},
        {title: 'wins', numeric: true, value: ([, won]) => won.length},
        {
          title: 'share',
          numeric: true,
          value: ([, won]) => share(won),
          show: ([, won]) => `${share(won).toFixed(0)}%`
        },
        {
          title: 'median time',
          numeric: true,
          value: ([, won]) => time(won),
          show: ([, won]) => formatSeconds(time(won))
        },
      ],
      rows);
}

function winnersSection(selection) {
  const races = groupBy(selection.raceRuns.filter(hasVerdict), run => run.config);
  if (races.size === 0) return null;
  const panels = [...races].flatMap(([race, runs]) => {
    const byFamily = groupBy(runs, run => run.family || 'files');
    const height = 130 + 26 * byFamily.size;
    return [
      new Figure(`winners-${race}`, race, () => winnersChart(byFamily), height),
      winnersTable(race, runs)
    ];
  });
  return section(
      'winners', 'Race winners', 'The member that answered first, in each run of a race.',
      figureGrid(panels));
}
