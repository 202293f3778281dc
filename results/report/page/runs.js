// The table of all runs, with its search.

const status_classes = {
  sat: '',
  unsat: '',
  wrong: 'bad',
  disputed: 'bad',
  error: 'bad'
};

const run_columns = [
  textColumn('instance'),
  textColumn('config', {show: run => configLabel(run.config)}),
  numberColumn('repetition', 'rep.'),
  textColumn('status', {className: run => status_classes[run.status] ?? 'warning'}),
  numberColumn('wall_s', 'wall', formatSeconds),
  numberColumn('cpu_s', 'CPU', formatSeconds),
  numberColumn('peak_mb', 'MB', value => formatCount(value && Math.round(value))),
  numberColumn('effort'),
  numberColumn('solver_calls', 'calls'),
  numberColumn('length'),
];

/** After those, the ones that older files and outside solvers lack, where some run has them. */
function runColumns(runs, added) {
  const optional = [
    numberColumn('terms'),
    ...phases.map(([key]) => numberColumn(key, key.replace('_s', ''), formatSeconds)),
    ...added.map(
        (title, i) => textColumn(`added:${i}`, {title, numeric: metrics.has(`added:${i}`)})),
  ];
  return [
    ...run_columns,
    ...optional.filter(({value}) => runs.some(run => (value(run) ?? '') !== '')),
    textColumn('winner', {value: run => run.winner === run.name ? '' : run.winner}),
    textColumn('detail'),
  ];
}

function matches(run, words) {
  const text =
      [run.instance, run.config, run.status, run.winner, run.detail].join('\n').toLowerCase();
  return words.every(word => text.includes(word));
}

function runsSection({runs}, added) {
  const ordered = runs.filter(isWrong).concat(runs.filter(run => !isWrong(run)));
  const table = new DataTable('runs', runColumns(runs, added), ordered, 25);
  const search =
      element('input', {type: 'search', id: 'search', placeholder: 'instance, configuration…'});
  let status = null;
  const filter = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    table.setRows(
        ordered.filter(run => (status ?? run.status) === run.status && matches(run, words)));
  };
  search.oninput = filter;
  const statuses = [...groupBy(runs, run => run.status)].map(
      ([name, own]) => [name, `${name} (${formatCount(own.length)})`]);
  const chooser = dropdown('status', 'Status', [[null, 'all'], ...statuses], null, chosen => {
    status = chosen;
    filter();
  });
  return section(
      'runs', 'Runs', 'Click a heading to sort.',
      controls(element('label', {}, 'Search', search), chooser), table.node);
}
