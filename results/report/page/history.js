// How each configuration has fared from version to version, as results/analysis/history.h finds it.

const formatRatio = ratio => ratio === null ? '' : `${ratio.toFixed(2)}×`;

/** In the order of trend_keys, in results/figures/plots.h. */
const trend_plots = [
  ['Time', formatRatio], ['Effort', formatRatio], ['Solved', formatCount], ['PAR-2', formatSeconds]
];

function historyFigure(name, caption, description, hidden, format) {
  const chart = visiblePart(description, hidden);
  return chart.series.some(({points}) => points.length > 0) ?
      [new Figure(`history-${name}`, caption, () => chartOf(chart, format), 320)] :
      [];
}

/** `state.instance` is kept, so that the choice outlasts a change of filters. */
function instanceCurves(curves, steps, selection, state) {
  const names = distinct(Object.values(curves).flat(), ({title}) => title)
                    .filter(name => selection.byInstance.has(name));
  if (names.length === 0) return null;
  const plots = element('div');
  const show = name => plots.replaceChildren(figureGrid(['wall_s', 'effort'].flatMap(
      key => curves[key]
                 .filter(({title}) => title === name)
                 .flatMap(
                     chart => historyFigure(
                         `${name}-${key}`, name, chart, state.hidden, metrics.get(key).format)))));
  const first = [
    state.instance, ...steps.filter(({fails}) => fails).map(({instance}) => instance), names[0]
  ].find(name => names.includes(name));
  show(first);
  const chooser = dropdown('instance', 'One instance', asChoices(names), first, name => {
    show(state.instance = name);
    Figure.refresh();
  });
  return element('div', {id: 'curves'}, controls(chooser), plots);
}

function stepsList(steps) {
  const columns = [
    textColumn('version'),
    textColumn('after', {title: 'last unchanged'}),
    textColumn('change', {className: ({fails}) => fails ? 'bad' : ''}),
    textColumn('instance'),
    configColumn,
    textColumn('why', {className: () => 'prose'}),
  ];
  const [doubts, found] = [true, false].map(
      isDoubt => steps.filter(({change}) => (change === 'cannot tell') === isDoubt));
  return element(
      'div', {id: 'steps'},
      element('h3', {}, found.length ? counted(found.length, 'step') : 'No step was found'),
      found.length ? new DataTable('steps', columns, found, 10).node : null,
      doubts.length ? folded(
                          `The runs cannot tell at ${counted(doubts.length, 'point')}`,
                          new DataTable('doubts', columns, doubts, 20).node) :
                      null);
}

function historySection(histories, runs, selection, state) {
  const history = histories.find(({family}) => family === state.family) ?? histories[0];
  if (!history) return null;
  const [points, steps] = [history.points, history.steps].map(
      rows => rows.filter(({config}) => !state.hidden.has(config)));
  const figures = trend_plots.flatMap(
      ([caption, format], i) =>
          historyFigure(caption.toLowerCase(), caption, history.trends[i], state.hidden, format));
  const columns = [
    configColumn,
    textColumn('version'),
    textColumn('solver'),
    numberColumn('instances'),
    numberColumn('solved'),
    numberColumn('par2', 'PAR-2 (s)', value => value.toFixed(3)),
    numberColumn(
        'time', 'time', formatRatio,
        {show: row => (row.isBound ? '≥ ' : '') + formatRatio(row.time)}),
    numberColumn('effort', 'effort', formatRatio),
  ];
  return section(
      'history', 'History',
      'Oldest first. Time and effort are geometric means, relative to the first version. An unsolved ' +
          'instance counts as its time limit. Only effort compares across hosts, and it does not ' +
          'across solver versions. A step is a version at which some case changes.',
      setupWarnings(runs, ['host', ...condition_columns]).map(warning), figureGrid(figures),
      folded('The numbers', new DataTable('history', columns, points, 20).node), stepsList(steps),
      instanceCurves(histories[0].curves, steps, selection, state));
}
