// The tables: wrong verdicts, scores, frontiers and the set-up.

const textColumn = (key, more = {}) => ({title: key, value: row => row[key], ...more});

function numberColumn(key, title = key, format = formatCount, more = {}) {
  return {title, numeric: true, value: row => row[key], show: row => format(row[key]), ...more};
}

const configColumn = {
  title: 'configuration',
  value: row => nameOf(row.config),
  show: row => configLabel(row.config),
  className: row => row.config === virtual_best ? 'virtual' : '',
};

function alarmSection(id, runs, what, explanation) {
  const columns = [
    textColumn('instance'),
    textColumn('config'),
    numberColumn('repetition'),
    textColumn(id === 'wrong' ? 'expected' : 'status'),
    textColumn('detail', {className: () => 'prose'}),
    textColumn('version'),
    textColumn('file'),
  ];
  return runs.length === 0 ?
      null :
      section(
          id, `${counted(runs.length, 'run')} with ${what}`, `${explanation} No filter hides them.`,
          new DataTable(id, columns, runs, 10).node);
}

function alarmSections(runs) {
  return [
    alarmSection(
        'wrong', runs.filter(isWrong), 'a wrong or disputed verdict',
        'These contradict the known verdict, or each other.'),
    alarmSection(
        'crashes', runs.filter(hasCrashed), 'a crash or an internal fault',
        'These ended in an error, or a member of their race did.'),
  ].filter(Boolean);
}

function solvedMeter({config, solved, instances}) {
  const bar = element('span');
  Object.assign(
      bar.style, {width: `${100 * solved / instances}%`, background: styleOf(config).colour});
  return element('span', {}, formatCount(solved), element('span', {className: 'meter'}, bar));
}

function scoreRows(selection, unique) {
  const ranks = selection.ranked.size > 1;
  const best = selection.virtualBest();
  const rows = [...selection.byConfig].map(([config, cases]) => {
    const tally = among => ranks && selection.ranked.has(config) ?
        among.filter(c => c.solved && c.config === config).length :
        null;
    return {config, ...score(cases), unique: tally(unique), fastest: tally(best)};
  });
  rows.sort((a, b) => a.par2 - b.par2);
  if (best.length)
    rows.unshift({config: virtual_best, ...score(best), unique: null, fastest: null});
  return rows;
}

function uniqueSolvesList(unique) {
  const time = c => c.value('wall_s');
  const columns = [
    configColumn,
    textColumn('instance'),
    textColumn('status'),
    {title: 'time', numeric: true, value: time, show: c => formatSeconds(time(c))},
  ];
  return folded(
      `The ${counted(unique.length, 'unique solve')}`,
      new DataTable('unique-solves', columns, unique, 20).node);
}

function scoresSection(selection) {
  const unique = selection.uniqueSolves();
  const rows = scoreRows(selection, unique);
  const alarmColumn = key =>
      numberColumn(key, key, formatCount, {className: row => row[key] > 0 ? 'bad' : ''});
  const columns = [
    configColumn,
    numberColumn('instances'),
    numberColumn('solved', 'solved', formatCount, {show: solvedMeter}),
    numberColumn('sat'),
    numberColumn('unsat'),
    numberColumn('timeouts'),
    numberColumn('other'),
    alarmColumn('crashes'),
    alarmColumn('wrong'),
    numberColumn('par2', 'PAR-2 (s)', value => value.toFixed(3)),
    numberColumn('fastest'),
    numberColumn('unique'),
  ];
  const leftOut = selection.unranked.length === 0 ?
      '' :
      ` These three leave out ${shortList(selection.unranked)}, whose own members are ranked here.`;
  return section(
      'scores', 'Scores',
      'PAR-2 is the mean time, with twice the limit for a run that is not solved. The virtual ' +
          'best takes the best configuration on each instance; “fastest” counts how often that is ' +
          'this one, and “unique” the instances that no other solves.' + leftOut +
          ' “Crashes” counts the instances on which some run or member crashed.',
      new DataTable('scores', columns, rows).node, unique.length ? uniqueSolvesList(unique) : null);
}

function frontierCell(reach) {
  if (!reach) return '';
  const {last, next} = reach;
  const title = [
    last && `N = ${last.n}: ${formatSeconds(last.value('wall_s'))}`,
    next ? `N = ${next.n}: ${next.status}` : 'nothing larger was tried',
  ].filter(Boolean).join('; ');
  return element('span', {title}, last ? `${next ? '' : '≥ '}${formatCount(last.n)}` : '–');
}

function frontierRow([family, cases]) {
  const reaches = new Map([...groupBy(cases, c => c.config)].map(([c, own]) => [c, frontier(own)]));
  const sizes = [...reaches.values()].map(({last}) => last?.n ?? -1);
  return {family, reaches, best: least(sizes) < greatest(sizes) ? greatest(sizes) : NaN};
}

function frontierColumn(config) {
  const value = ({reaches}) => reaches.get(config)?.last?.n ?? null;
  return {
    title: config,
    // A variant's name may break after each option.
    heading: config.replace(/[:,]/g, '$&\u200b'),
    numeric: true,
    value,
    className: row => value(row) === row.best ? 'best' : '',
    show: ({reaches}) => frontierCell(reaches.get(config)),
  };
}

function frontiersSection(selection) {
  const cases = [...selection.byFamily.values()].flat();
  if (cases.length === 0) return null;
  const columns = distinct(cases, c => c.config).map(frontierColumn);
  const rows = [...selection.byFamily].map(frontierRow);
  const limits = distinct(cases, c => c.limit).sort((a, b) => a - b).map(formatSeconds);
  return section(
      'frontiers', 'Frontiers',
      `The largest N solved within the time limit (${limits.slice(0, 5).join(', ')}). ` +
          '“≥” means that no larger size was tried. Point at a cell for the sizes on either side.',
      new DataTable('frontiers', [textColumn('family'), ...columns], rows).node);
}

function setupSection({runs}) {
  const keys = ['host', ...program_columns, ...condition_columns];
  const rows = [...groupBy(runs, run => cellsOf(run, keys)).values()].map(
      own => ({...own[0], runs: own.length, configs: shortList(distinct(own, run => run.name))}));
  const prose = {className: () => 'prose'};
  const columns = [
    textColumn('configs', {title: 'configurations', ...prose}),
    textColumn('solver_version', {title: 'solver', ...prose}),
    ...(runs.some(run => run.setup) ? [textColumn('setup', prose)] : []),
    textColumn('version'),
    textColumn('host'),
    textColumn('cpu', prose),
    numberColumn('timeout_s', 'time limit', formatSeconds),
    numberColumn('memory_limit_mb', 'MB limit'),
    numberColumn('cores'),
    numberColumn('runs'),
  ];
  return section(
      'setup', 'Set-up', 'Where, with what and under which limits the runs were made.',
      new DataTable('setup', columns, rows, 20).node);
}
