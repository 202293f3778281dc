// Puts the page together, and again whenever a filter changes.

const byId = id => document.getElementById(id);

function describeRuns(runs) {
  const days = distinct(runs, run => run.started.slice(0, 10)).filter(parseTime).sort();
  const count = (key, noun) => counted(distinct(runs, run => run[key]).length, noun);
  const when = distinct([days[0], days.at(-1)], day => day).join(' to ');
  return `${counted(runs.length, 'run')} of ${count('config', 'configuration')} on ` +
      `${count('instance', 'instance')}, from ${count('file', 'file')}${when ? `, ${when}` : ''}.`;
}

/** What would make the figures mislead. */
function caveats(selection, {onlyCommon, metric}) {
  const varies = (runs, key) => distinct(runs, run => run[key]).filter(Boolean).length > 1;
  const split = [...groupBy(selection.runs, run => run.name)]
                    .filter(([, runs]) => varies(runs, 'config'))
                    .map(([name]) => name);
  return [
    selection.uneven && !onlyCommon &&
        'The configurations did not all run the same instances, so their scores do not compare.',
    varies(selection.runs, 'cpu') && 'The runs were made on different processors.',
    varies(selection.runs, 'timeout_s') && 'The runs had different time limits.',
    varies(selection.runs, 'memory_limit_mb') && 'The runs had different memory limits.',
    selection.ambiguous.size > 0 &&
        `Each of these names stands for several formulas: ${shortList([...selection.ambiguous])}.`,
    metric === 'effort' && varies(selection.runs.filter(run => run.effort), 'solver_version') &&
        'Each solver and version counts effort in its own units.',
    split.length > 0 &&
        `Several programs ran under the name of ${shortList(split)}. They are shown apart.`,
    ...setupWarnings(selection.runs, [...program_columns, 'cores']),
  ].filter(Boolean);
}

class Report {
  constructor({title, baseline, metric, added, configs, views, histories, ...data}) {
    Object.assign(this, {runs: unpack(data.columns), added, configs, views, histories});
    for (const one of data.metrics) addMetric(one, this.runs);
    for (const [config, style] of data.styles) styles.set(config, style);
    for (const name of data.instances) instance_names.push(name);
    colours.push(...data.palette);
    this.state = {view: 0, family: null, metric, hidden: new Set(), onlyCommon: false, baseline};
    this.caveats = element('div', {id: 'caveats'});

    document.title = byId('title').textContent = title;
    const alarms = alarmSections(this.runs);
    byId('about').textContent =
        describeRuns(this.runs) + (alarms.length ? '' : ' No wrong verdict, and no crash.');
    byId('alarm').append(...alarms);
    byId('filters').append(controls(this.choosers()), controls(this.configToggles()), this.caveats);
    this.show();
  }

  setter(key) {
    return value => {
      this.state[key] = value;
      this.show();
    };
  }

  choosers() {
    const choose = (key, label, choices) => choices.length > (key === 'metric' ? 1 : 2) ?
        dropdown(key, label, choices, this.state[key], this.setter(key)) :
        null;
    const families = distinct(this.runs, run => run.family).sort(collator.compare);
    return [
      choose('view', 'Version', this.views.map(({label}, i) => [i, label])),
      choose('family', 'Family', [[null, 'all'], ...families.map(name => [name, name || 'files'])]),
      choose('metric', 'Plot', [...metrics].map(([key, {title}]) => [key, title])),
      checkbox('Only instances that every configuration ran', false, this.setter('onlyCommon')),
    ];
  }

  configToggles() {
    return this.configs.map(config => checkbox(configLabel(config), true, shown => {
                              this.state.hidden[shown ? 'delete' : 'add'](config);
                              this.show();
                            }));
  }

  sections(selection, passes) {
    if (selection.runs.length === 0)
      return [section('empty', 'No runs', 'The filters leave none.')];
    const charts = this.views[this.state.view].charts[metrics.get(this.state.metric).position];
    return [
      scoresSection(selection),
      historySection(this.histories, this.runs.filter(passes), selection, this.state),
      baselineSection(selection, this.state),
      comparisonSection(charts, selection, this.state),
      scalingSection(charts.scaling, selection, this.state),
      phasesSection(selection),
      seedsSection(selection, this.state),
      frontiersSection(selection),
      winnersSection(selection),
      runsSection(selection, this.added),
      setupSection(selection),
    ].filter(Boolean);
  }

  show() {
    const {view, family, hidden, onlyCommon} = this.state;
    const passes = run => !hidden.has(run.config) && (family ?? run.family) === run.family;
    const selection = new RunSelection(
        this.runs.filter(run => (view ? run.view === view : run.isLatest) && passes(run)),
        onlyCommon);
    this.caveats.replaceChildren(...caveats(selection, this.state).map(warning));
    byId('sections').replaceChildren(...this.sections(selection, passes));
    byId('contents')
        .replaceChildren(...[...document.querySelectorAll('section')].map(
            ({id, firstChild}) => element(
                'a', {href: `#${id}`},
                {wrong: 'Wrong verdicts', crashes: 'Crashes'}[id] ?? firstChild.textContent)));
    Figure.refresh();
  }
}

new Report(JSON.parse(byId('data').textContent));
