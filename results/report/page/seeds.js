// How much of a result is luck: the spread between configurations that differ only in `seed`.

/** The name without its option `seed`, or null if it has none. */
function withoutSeed(config) {
  const [, before, mark, comma, after] = config.match(/^(.*)([:,])seed=[^, ]*(,?)(.*)$/s) ?? [];
  return before === undefined ? null : before + (comma && mark) + after;
}

/** Over the instances that every seed ran. Each of `instances` is the list of the seeds' cases. */
function seedRow(selection, name, configs, metric) {
  const instances = [...selection.byInstance.values()]
                        .map(cases => configs.map(config => cases.find(c => c.config === config)))
                        .filter(cases => cases.every(Boolean));
  const scores = configs.map((_, i) => score(instances.map(cases => cases[i])));
  const measured = instances.filter(cases => cases.every(c => c.solved && c.value(metric) > 0));
  const spreads = measured.map(cases => cases.map(c => c.value(metric)))
                      .map(values => greatest(values) / least(values));
  return {
    name,
    configs,
    measured,
    seeds: configs.length,
    instances: instances.length,
    solved: scores.map(({solved}) => solved),
    par2: scores.map(({par2}) => par2),
    some: instances.filter(cases => distinct(cases, c => c.solved).length > 1).length,
    typical: median(spreads),
    widest: spreads.length ? greatest(spreads) : null,
  };
}

function rangeColumn(key, title, format) {
  const ends = [least, greatest].map(end => row => end(row[key]));
  const show = row => distinct(ends, end => format(end(row))).join(' to ');
  const parts = ['least', 'most'].map((end, i) => ({title: `${title}, ${end}`, value: ends[i]}));
  return {title, numeric: true, value: ends[0], show, parts};
}

/** Each seed's cost on each instance, relative to the median of the seeds. */
function seedsChart(rows, metric) {
  const datasets = rows.map(({name, configs, measured}) => {
    const points = measured.flatMap(cases => {
      const x = median(cases.map(c => c.value(metric)));
      return cases.map(
          c => ({x, y: c.value(metric) / x, note: `${c.instance}, ${describeCase(c, metric)}`}));
    });
    const {colour, shape} = styleOf(configs[0]);
    return marks(name, colour, shape, points, {pointRadius: points.length > 500 ? 2 : 3.5});
  });
  const points = datasets.flatMap(({data}) => data);
  const x = logAxis(`median ${axisTitle(metric)}`, points.map(point => point.x));
  const y = logAxis('relative to the median', points.map(point => point.y));
  return pointChart([...datasets, guide({x: x.min, y: 1}, {x: x.max, y: 1})], x, y);
}

function seedsSection(selection, {metric}) {
  const rows = [...groupBy([...selection.byConfig.keys()].sort(collator.compare), withoutSeed)]
                   .filter(([name, configs]) => name !== null && configs.length > 1)
                   .map(([name, configs]) => seedRow(selection, name, configs, metric))
                   .filter(({instances}) => instances > 0);
  if (rows.length === 0) return null;
  const columns = [
    textColumn('name', {title: 'configuration'}),
    numberColumn('seeds'),
    numberColumn('instances'),
    rangeColumn('solved', 'solved', formatCount),
    numberColumn('some', 'only by some'),
    rangeColumn('par2', 'PAR-2 (s)', value => value.toFixed(3)),
    numberColumn('typical', 'median spread', formatRatio),
    numberColumn('widest', 'widest spread', formatRatio),
  ];
  const drawable = rows.filter(({measured}) => measured.length > 0);
  return section(
      'seeds', 'Seeds',
      `An instance’s spread is the greatest ${
          metrics.get(metric).title} of its seeds over the least, ` +
          'where all of them solve it. A difference between configurations that is smaller may be luck.',
      new DataTable('seeds', columns, rows).node,
      drawable.length ? figureGrid([new Figure(
                            'seeds', 'Spread over seeds', () => seedsChart(drawable, metric))]) :
                        null);
}
