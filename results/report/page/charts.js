// The sections with the scaling, cactus and scatter plots, and the race winners.

const families_shown = 30;

const axisTitle = metric => metrics.get(metric).title + metrics.get(metric).unit;

function describeOutcome(c, metric) {
  const value = c.value(metric);
  return value === null ? c.status : `${c.status} (${metrics.get(metric).format(value)})`;
}

const describeCase = (c, metric) => `${c.config}: ${describeOutcome(c, metric)}`;

const shownPart = (description, selection, {hidden}) =>
    visiblePart(description, hidden, instance => selection.byInstance.has(instance));

function scalingSection(descriptions, selection, state) {
  const {metric} = state;
  const families = descriptions.filter(({title}) => selection.byFamily.has(title));
  if (families.length === 0) return null;
  const figures =
      families.slice(0, families_shown)
          .map(
              description => new Figure(
                  `scaling-${description.title}`, description.title,
                  () => chartOf(
                      shownPart(description, selection, state), metrics.get(metric).format)));
  const more = families.length > families_shown ? ' Choose a family above to see the others.' : '';
  return section(
      'scaling', 'Scaling',
      `Median ${metrics.get(metric).title} against the size N, on log scales. A cross is a ` +
          `timeout: the true value lies above it.${more}`,
      figureGrid(figures));
}

/** What the filters leave is counted afresh, and has a virtual best of its own. */
function cactusChart(description, selection, state) {
  const chart = shownPart(description, selection, state);
  const ranked = chart.series.filter(({config}) => selection.ranked.has(config))
                     .flatMap(({points}) => points)
                     .sort((a, b) => a.y - b.y);
  const best = [...groupBy(ranked, ({instance}) => instance).values()].map(
      ([first]) => ({...first, spread: null}));
  const series =
      chart.series
          .filter(
              ({role, config}) => role ? selection.ranked.size > 1 : selection.byConfig.has(config))
          .map(one => ({
                 ...one,
                 points: (one.role ? best : one.points).map((point, i) => ({...point, x: i + 1}))
               }));
  return chartOf({...chart, series}, metrics.get(state.metric).format);
}

/** The instances that both configurations ran, as pairs of cases. */
function pairsOf(selection, first, second) {
  return [...selection.byInstance.values()]
      .map(cases => [first, second].map(config => cases.find(c => c.config === config)))
      .filter(([a, b]) => a && b);
}

/** One description serves any two configurations, so its points are filled in here. */
function scatterChart(frame, pairs, configs, metric) {
  const place = c => c.solved ? c.value(metric) : frame.guides.at(-1).at;
  const kinds = groupBy(pairs, ([a, b]) => a.solved && b.solved ? a.status : 'unsolved');
  const point = ([a, b]) => ({
    x: place(a),
    y: place(b),
    note: `${a.instance}, ${describeCase(a, metric)}, ${describeCase(b, metric)}`
  });
  const series = frame.series.filter(({role}) => kinds.has(role))
                     .map(one => ({...one, points: kinds.get(one.role).map(point)}));
  const [x, y] = configs.map(config => ({...frame.x, title: `${config}: ${frame.x.title}`}));
  return chartOf({...frame, x, y, series});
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
function scatterFigure(frame, selection, state) {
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
    const define = () => scatterChart(frame, pairs, pair, state.metric);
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

function comparisonSection({cactus, scatter}, selection, state) {
  const figures =
      [new Figure('cactus', 'Cactus plot', () => cactusChart(cactus, selection, state), 480)];
  if (selection.byConfig.size > 1) figures.push(scatterFigure(scatter, selection, state));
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
