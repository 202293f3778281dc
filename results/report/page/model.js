// From runs to what the report says of them. Nothing here touches the page.

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) {
      groups.get(key).push(item);
    } else {
      groups.set(key, [item]);
    }
  }
  return groups;
}

const distinct = (items, keyOf) => [...new Set(items.map(keyOf))];
const sum = values => values.reduce((total, value) => total + value, 0);
const mean = values => sum(values) / values.length;
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const geometricMean = values => Math.exp(mean(values.map(Math.log)));

function median(values) {
  const sorted = Float64Array.from(values).sort();
  return sorted.length ? (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2 : null;
}

/** NaN unless the text is ISO 8601: 01/02/2025 could be either of two days. */
const parseTime = text => /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text.replace(' ', 'T')) : NaN;

const hasVerdict = run => run.status === 'sat' || run.status === 'unsat';
const caseKey = run => `${run.instance}\0${run.config}`;

// As in results/file/setup.h: what a configuration's name stood for, and what it ran under.
const program_columns = ['version', 'solver_version', 'setup'];
const condition_columns = ['timeout_s', 'memory_limit_mb', 'cores', 'cpu'];
const cellsOf = (run, keys) => keys.map(key => run[key]).join('\0');

function unpack(columns) {
  const entries = Object.entries(columns);
  return columns.file.cells.map((_, row) => {
    const run = Object.fromEntries(
        entries.map(([name, {texts, cells}]) => [name, texts[cells[row]] ?? cells[row]]));
    if (run.disputed) run.status = 'disputed';
    return run;
  });
}

/** Distinct cells, for a label. Of long ones, the words that all begin or end with are left out. */
function contrasted(cells) {
  const texts = cells.map(cell => String(cell ?? '') || '(none)');
  if (texts.every(text => text.length <= 40)) return texts;
  const words = texts.map(text => text.split(' '));
  const shared = index => words.every(own => own.at(index) === words[0].at(index));
  const shortest = least(words.map(own => own.length));
  let [head, tail] = [0, 0];
  while (head + 1 < shortest && shared(head)) ++head;
  while (head + tail + 1 < shortest && shared(-1 - tail)) ++tail;
  return words.map(
      own => `${head ? '... ' : ''}${own.slice(head, own.length - tail).join(' ')}${
          tail ? ' ...' : ''}`);
}

/** `timeout_s: 10 and 60`, for each of the columns in which the runs differ. */
function differences(runs, keys) {
  return keys.map(key => [key, distinct(runs, run => run[key])])
      .filter(([, cells]) => cells.length > 1)
      .map(([key, cells]) => `${key}: ${contrasted(cells.slice(0, 2)).join(' and ')}`);
}

/** A sentence for each way in which the runs of a configuration differ in one of the columns. */
function setupWarnings(runs, keys) {
  const found = [...groupBy(runs, run => run.config)].flatMap(
      ([config, own]) => differences(own, keys).map(difference => ({config, difference})));
  return [...groupBy(found, ({difference}) => difference)].map(
      ([difference, own]) =>
          `The runs of ${shortList(own.map(({config}) => config))} differ in ${difference}.`);
}

const isWrong = run => run.status === 'wrong' || run.status === 'disputed';
const hasCrashed = run => run.status === 'error' || run.fault !== '';

/** By column. Further columns have the keys `added:0`, `added:1` and so on. */
const metrics = new Map();

function addMetric({key, title, unit}, runs) {
  const format = {s: formatSeconds, MB: value => `${rounded(value)} MB`}[unit] ?? formatCount;
  metrics.set(key, {title, unit: unit && ` (${unit})`, format, position: metrics.size});
  if (!key.startsWith('added:')) return;
  for (const run of runs) run[key] = run[key] === '' ? null : Number(run[key]);
}

/** One configuration on one instance, over its repetitions. */
class Case {
  constructor(all) {
    const {instance, family, n, config} = all[0];
    // Failing under a short limit says nothing once there is a run under a longer one.
    const limit = greatest(all.map(run => run.timeout_s ?? run.wall_s ?? 0));
    const runs = all.filter(run => hasVerdict(run) || isWrong(run) || !(run.timeout_s < limit));
    const failure = runs.find(isWrong) ?? runs.find(run => !hasVerdict(run));
    const solved = !runs.some(isWrong) && 2 * runs.filter(hasVerdict).length > runs.length;
    const status = solved ? runs.find(hasVerdict).status : failure.status;
    const par2 = sum(runs.map(run => hasVerdict(run) ? run.wall_s : 2 * limit)) / runs.length;
    Object.assign(this, {instance, family, n, config, runs, limit, solved, status, par2});
  }

  /** The median, or null. In a solved case, a repetition that failed ranks above all others. */
  value(metric) {
    if (metric === 'wall_s' && this.status === 'timeout') return this.limit;
    const values = this.runs.map(run => this.solved && !hasVerdict(run) ? Infinity : run[metric]);
    const middle = median(values.filter(value => value !== null));
    return Number.isFinite(middle) ? middle : null;
  }
}

const casesOf = runs => [...groupBy(runs, caseKey).values()].map(own => new Case(own));

/**
 * A race repeats its members' work, so ranked beside them it would hide what each can do alone.
 * Beside an outside solver, though, it is the one to beat.
 */
function racesOfRankedMembers(runs) {
  const all = [...groupBy(runs, run => run.config)].map(([config, own]) => {
    const {name} = own[0];
    const winners = distinct(own, run => run.winner).filter(Boolean);
    const isRace = winners.length > 0 ? winners.some(winner => winner !== name) :
                                        /^portfolio(:|$)|.\+./.test(name);
    const isOurs =
        /^[\w-]+\/[\w-]/.test(own[0].setup || name) || own.some(run => run.effort !== null);
    return {config, name, isRace, isOurs, members: [...winners, ...name.split('+')]};
  });
  const singles = all.filter(({isRace}) => !isRace);
  const hasMember = race => singles.some(({name}) => race.members.includes(name));
  const ranksMembers = race =>
      hasMember(race) && singles.every(({name, isOurs}) => isOurs || race.members.includes(name));
  if (singles.length < 2) return [];
  return all.filter(race => race.isRace && ranksMembers(race)).map(({config}) => config);
}

/** The runs that the filters let through, arranged for the views. */
class RunSelection {
  constructor(runs, onlyCommon) {
    this.configs = distinct(runs, run => run.config);
    const groups = [...groupBy(casesOf(runs), c => c.instance)];
    const common = groups.filter(([, cases]) => cases.length === this.configs.length);
    this.uneven = common.length < groups.length;
    this.byInstance = new Map(onlyCommon ? common : groups);
    this.runs = runs.filter(run => this.byInstance.has(run.instance));
    this.cases = [...this.byInstance.values()].flat();
    this.byConfig = groupBy(this.cases, c => c.config);
    this.byFamily = groupBy(this.cases.filter(c => c.family && c.n !== null), c => c.family);
    this.raceRuns = this.runs.filter(run => run.winner && run.winner !== run.name);
    const formulas = cases =>
        distinct(cases.flatMap(c => c.runs), run => run.digest).filter(Boolean);
    // The instances whose name stands for several formulas.
    this.ambiguous = new Set([...this.byInstance]
                                 .filter(([, cases]) => formulas(cases).length > 1)
                                 .map(([name]) => name));
    this.unranked = racesOfRankedMembers(runs);
    this.ranked = new Set(this.configs.filter(config => !this.unranked.includes(config)));
  }

  /** For each instance, the best ranked case. Empty unless several configurations are ranked. */
  virtualBest() {
    if (this.ranked.size < 2) return [];
    const better = (a, b) => (b.solved - a.solved || a.par2 - b.par2) > 0 ? b : a;
    return [...this.byInstance.values()]
        .map(cases => cases.filter(c => this.ranked.has(c.config)))
        .filter(cases => cases.length > 0)
        .map(cases => cases.reduce(better));
  }

  /** The cases that no other ranked configuration solved. */
  uniqueSolves() {
    if (this.ranked.size < 2) return [];
    return [...this.byInstance.values()]
        .map(cases => cases.filter(c => c.solved && this.ranked.has(c.config)))
        .filter(solvers => solvers.length === 1)
        .flat();
  }
}

function score(cases) {
  const count = (...statuses) => cases.filter(c => statuses.includes(c.status)).length;
  return {
    instances: cases.length,
    solved: count('sat', 'unsat'),
    sat: count('sat'),
    unsat: count('unsat'),
    timeouts: count('timeout'),
    other: count('unknown', 'memout', 'skipped'),
    crashes: cases.filter(c => c.runs.some(hasCrashed)).length,
    wrong: count('wrong', 'disputed'),
    par2: sum(cases.map(c => c.par2)) / cases.length,
  };
}

/** Of one configuration on one family: the largest case solved, and the next larger one. */
function frontier(cases) {
  const bySize = [...cases].sort((a, b) => b.n - a.n);
  const index = bySize.findIndex(c => c.solved);
  return index < 0 ? {next: bySize.at(-1)} : {last: bySize[index], next: bySize[index - 1]};
}
