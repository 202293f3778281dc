// How each configuration has fared from version to version.

/** For each snapshot that has the configuration, its cases by instance. */
function timeline(snapshots, config) {
  return snapshots
      .map(({label, started, byConfig}, x) => ({x, label, started, runs: byConfig.get(config)}))
      .filter(({runs}) => runs)
      .map(point => ({...point, cases: new Map(casesOf(point.runs).map(c => [c.instance, c]))}));
}

/** Means are taken over the instances that every version has, so that they can be compared. */
function historyRows(snapshots, config) {
  const points = timeline(snapshots, config);
  const everywhere = test => [...points[0].cases.keys()].filter(
      instance => points.every(({cases}) => cases.has(instance) && test(cases.get(instance))));
  const common = everywhere(() => true);
  const [timed, withEffort] =
      ['wall_s', 'effort'].map(m => everywhere(c => c.solved && c.value(m) > 0));
  const relative = (cases, instances, metric) => instances.length === 0 ?
      null :
      geometricMean(
          instances.map(i => cases.get(i).value(metric) / points[0].cases.get(i).value(metric)));
  return points
      .map(({x, label, started, runs, cases}) => ({
             x,
             config,
             version: label,
             started,
             ...score(common.map(instance => cases.get(instance))),
             host: distinct(runs, run => run.host).join(', '),
             time: relative(cases, timed, 'wall_s'),
             solver: runs[0].solver_version,
             effort: runs[0].solver_version === points[0].runs[0].solver_version ?
                 relative(cases, withEffort, 'effort') :
                 null,
           }))
      .filter(row => row.instances > 0);
}

const formatRatio = ratio => ratio === null ? '' : `${ratio.toFixed(2)}×`;

const history_plots = [
  ['time', 'Time', 'time, relative to the first version', formatRatio],
  ['effort', 'Effort', 'effort, relative to the first version', formatRatio],
  ['solved', 'Solved', 'instances solved', formatCount],
  ['par2', 'PAR-2', 'PAR-2 (s)', formatSeconds],
];

function historyChart(labels, rows, [key, , title, format]) {
  const known = rows.filter(row => row[key] !== null);
  const datasets = [...groupBy(known, row => row.config)].map(
      ([config, own]) =>
          line(config, own.map(row => ({
                                 x: row.x,
                                 y: row[key],
                                 note: `${config}, ${row.version}: ${format(row[key])}`
                               }))));
  // A ratio that never changes would otherwise get an axis that reaches below zero.
  const range = key === 'solved' ? {grace: '8%', ticks: {precision: 0}} :
                                   {suggestedMin: 0.9, suggestedMax: 1.1};
  const y = linearAxis(title, {beginAtZero: false, ...range});
  const chart = pointChart(
      datasets, {type: 'category', offset: true, grid: {display: false}},
      key === 'par2' ? logAxis(title, known.map(row => row.par2)) : y);
  chart.data.labels = labels;
  return chart;
}

function historySection(allSnapshots, passes) {
  const snapshots = allSnapshots.map(
      snapshot =>
          ({...snapshot, byConfig: groupBy(snapshot.runs.filter(passes), run => run.config)}));
  const configs = distinct(snapshots.flatMap(({byConfig}) => [...byConfig.keys()]), name => name);
  const rows =
      configs.map(config => historyRows(snapshots, config)).filter(own => own.length > 1).flat();
  if (rows.length === 0) return null;
  const labels = snapshots.map(({label}) => label);
  const figures =
      history_plots.filter(([key]) => rows.some(row => row[key] !== null))
          .map(
              plot => new Figure(
                  `history-${plot[0]}`, plot[1], () => historyChart([...labels], rows, plot), 320));
  const columns = [
    configColumn,
    textColumn('version'),
    textColumn('started'),
    textColumn('host'),
    textColumn('solver'),
    numberColumn('instances'),
    numberColumn('solved'),
    numberColumn('par2', 'PAR-2 (s)', value => value.toFixed(3)),
    numberColumn('time', 'time', formatRatio),
    numberColumn('effort', 'effort', formatRatio),
  ];
  return section(
      'history', 'History',
      'Oldest first, over the instances that every version ran. Time and effort are geometric ' +
          'means over those that every version solved. Only effort compares across hosts, ' +
          'and it does not across solver versions.',
      setupWarnings(
          snapshots.flatMap(({runs}) => runs.filter(passes)),
          ['solver_version', 'setup', ...condition_columns])
          .map(warning),
      figureGrid(figures), folded('The numbers', new DataTable('history', columns, rows, 20).node));
}
