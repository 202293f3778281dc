// Where each configuration's time goes.

/** The column, its title, and the position of its colour. */
const phases = [
  ['encode_s', 'encoding and search', 0],
  ['solver_s', 'solver', 4],
  ['check_s', 'checking the witness', 2],
];
const other_phase = ['other', 'start-up and the rest'];

const hasPhases = run => hasVerdict(run) && phases.some(([key]) => run[key] !== null);

/** Means, unlike medians, add up to the whole. Each instance weighs the same. */
function phaseRow(config, cases) {
  const average = key =>
      mean(cases.map(c => mean(c.runs.filter(hasPhases).map(run => run[key] ?? 0))));
  const times = Object.fromEntries(phases.map(([key]) => [key, average(key)]));
  const wall = average('wall_s');
  return {
    config,
    instances: cases.length,
    wall,
    ...times,
    other: Math.max(0, wall - sum(Object.values(times)))
  };
}

function phasesChart(rows, title, amount, range = {}) {
  const datasets = [...phases, other_phase].map(([key, label, colour]) => ({
                                                  label,
                                                  data: rows.map(row => amount(row, key)),
                                                  backgroundColor: colours[colour] ?? '#c3cbd6'
                                                }));
  return barChart(
      rows.map(({config}) => config), datasets,
      linearAxis(title, {ticks: {maxRotation: 0}, ...range}));
}

function phasesSection({byConfig}) {
  const timed =
      [...byConfig]
          .map(([config, cases]) => [config, cases.filter(c => c.solved && c.runs.some(hasPhases))])
          .filter(([, cases]) => cases.length > 0);
  if (timed.length === 0) return null;
  const byInstance = groupBy(timed.flatMap(([, cases]) => cases), c => c.instance);
  const isCommon = c => byInstance.get(c.instance).length === timed.length;
  const common = timed[0][1].filter(isCommon).length;
  const rows =
      timed.map(([config, cases]) => phaseRow(config, common ? cases.filter(isCommon) : cases))
          .sort((a, b) => a.wall - b.wall);
  const height = 120 + 26 * rows.length;
  const seconds = (row, key) => row[key];
  const share = (row, key) => 100 * row[key] / (row.wall || 1);
  const figures = [
    new Figure('phases', 'Mean time', () => phasesChart(rows, 'wall time (s)', seconds), height),
    new Figure(
        'phase-shares', 'Shares',
        () => phasesChart(rows, 'share of the time (%)', share, {max: 100}), height),
  ];
  const columns = [
    configColumn,
    numberColumn('instances'),
    ...[...phases, other_phase, ['wall', 'all']].map(
        ([key, title]) => numberColumn(key, title, formatSeconds)),
  ];
  return section(
      'phases', 'Time by phase',
      (common ?
           `Over the ${counted(common, 'instance')} that all of these solve. ` :
           'No instance is solved by all of these, so each is over its own, and their lengths do not compare. ') +
          'In a race, the phases are those of the member that answered.',
      figureGrid(figures), folded('The numbers', new DataTable('phases', columns, rows).node));
}
