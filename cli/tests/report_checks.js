// Runs inside a report, for results_test.cpp. `check` leaves only the outcome in the page's body.

const find = (selector, root = document) => root.querySelector(selector);
const findAll = (selector, root = document) => [...root.querySelectorAll(selector)];
const rowsOf = id =>
    findAll('tbody tr', find(`#${id} table`)).map(row => [...row.cells].map(c => c.textContent));
const button = (scope, text) => findAll(`${scope} button`).find(b => b.textContent === text);
const chartIn = scope => Chart.getChart(find(`${scope} canvas`));
const pointsOf = dataset => dataset.data.map(({x, y}) => [x, y]);
const seriesIn = (scope, label) => chartIn(scope).data.datasets.filter(d => d.label === label);

function same(actual, expected) {
  const [is, ought] = [actual, expected].map(value => JSON.stringify(value));
  if (is !== ought) throw new Error(`${is} should be ${ought}`);
}

function choose(id, text) {
  const select = find(`select#${id}`);
  select.selectedIndex = [...select.options].findIndex(option => option.text.startsWith(text));
  select.dispatchEvent(new Event('change'));
}

/** The file that a click on the button would download. */
function saved(scope, format) {
  let file = null;
  window.download = (_, contents) => file = contents;
  button(scope, format).click();
  return file;
}

function savedSvg(scope) {
  const svg = new DOMParser().parseFromString(saved(scope, 'SVG'), 'text/xml');
  same(find('parsererror', svg), null);
  return svg;
}

function numbers() {
  same(find('#wrong'), null);
  same(rowsOf('scores'), [
    ['virtual best', '3', '3', '3', '0', '0', '0', '0', '0', '3.000', '', ''],
    ['b/z3', '3', '3', '3', '0', '0', '0', '0', '0', '3.333', '2', '1'],
    ['portfolio', '3', '3', '3', '0', '0', '0', '0', '0', '4.000', '', ''],
    ['a/z3', '3', '2', '2', '0', '1', '0', '0', '0', '8.333', '1', '0'],
  ]);
  same(rowsOf('frontiers'), [['f', '2', '≥ 4', '≥ 4']]);
  same(rowsOf('winners').map(row => row.slice(0, 2)), [['b/z3', '2'], ['a/z3', '1']]);
  same(seriesIn('#scaling', 'a/z3').map(pointsOf), [[[1, 1], [2, 4]], [[4, 10]]]);
  same(Object.values(chartIn('#scaling').scales).map(s => s.type), ['logarithmic', 'logarithmic']);
  same(seriesIn('#comparison', 'virtual best').map(pointsOf), [[[1, 1], [2, 2], [3, 6]]]);
  same(chartIn('#history').scales.x.ticks.map(tick => tick.label), ['0.0.9', '0.1.0']);
  same(rowsOf('history').slice(0, 2).map(row => row.at(-1)), ['1.00×', '0.25×']);

  same(rowsOf('steps')[0].slice(0, 4), ['0.1.0', '0.0.9', 'less effort', 'f-1']);
  choose('instance', 'f-2');
  same(seriesIn('#curves', 'a/z3').map(pointsOf)[0], [[0, 4], [1, 4]]);

  choose('scatter-y', 'a/z3');
  same(seriesIn('#scatter', 'sat').map(pointsOf), [[[2, 1], [2, 4]]]);

  for (const scope of ['#scaling', '#comparison', '#scatter', '#winners', '#history']) {
    const svg = savedSvg(scope);
    same(findAll('text', svg).some(text => text.textContent.includes('b/z3')), true);
    same(findAll('path', svg).length > 10, true);
  }
  same(String.fromCharCode(...saved('#scaling', 'PNG').slice(1, 4)), 'PNG');
  same(saved('#frontiers', 'LaTeX').includes('f & 2 & $\\geq$ 4'), true);

  choose('metric', 'effort');
  same(seriesIn('#scaling', 'a/z3').map(pointsOf), [[[1, 1000], [2, 1000]]]);
}

/** `compared` is what `compare --baseline a/z3 -o json` printed. */
function variants(compared) {
  const digits = numbers => numbers.map(number => Number(number).toPrecision(10));
  const ends = ({value, low, high}) => [value, low, high];
  const shown = saved('#baseline', 'CSV').trim().split('\n').slice(2);
  same(
      shown.map(line => digits(line.split('",')[1].split(','))),
      compared.configs.map(
          c => digits([
            c.instances, c.solved, c.gained.length, c.lost.length, c.par2_s,
            ...ends(c.par2_change_s), c.both_solved, ...Object.values(c.ratios).flatMap(ends)
          ])));
  same(rowsOf('baseline')[1][8], '4.00× [0.71, 22.4]');
  same(saved('#baseline', 'LaTeX').includes('4.00$\\times$ {[}0.71, 22.4]'), true);
  same(
      findAll('#baseline td.worse').filter(cell => cell.cellIndex > 4).map(cell => cell.cellIndex),
      [10, 8, 10]);
  same(rowsOf('phases')[0], ['a/z3', '3', '250 ms', '500 ms', '0 ms', '250 ms', '1 s']);
  same(
      rowsOf('seeds'),
      [['a/z3:passes=none', '2', '5', '3 to 4', '1', '7.800 to 10.000', '2.00×', '4.00×']]);
  for (const scope of ['#baseline', '#phases', '#seeds']) {
    same(findAll('text', savedSvg(scope)).some(text => text.textContent.includes('passes')), true);
  }
  choose('against', 'a/z3:passes=none,seed=1');
  same(rowsOf('baseline')[1][8], '0.25× [0.045, 1.40]');
  choose('metric', '<i>conflicts');
  same(seriesIn('#scaling', 'a/z3').map(pointsOf)[0], [[1, 7], [2, 8], [3, 9], [5, 11]]);
  same(find('main i'), null);
}

function peers() {
  const fastest = () => rowsOf('scores').map(row => [row[0], row[9], row[10]].join(' '));
  same(fastest(), [
    'virtual best 0.500 ',
    'portfolio 0.500 1',
    'a/z3 1.000 0',
    'b/z3 2.000 0',
    'peer [peer 1] 3.000 0',
    'peer [peer 2] 3.000 0',
  ]);
  same(find('#caveats').textContent.includes('under the name of peer'), true);
  same(rowsOf('baseline')[0][0], 'b/z3');
  findAll('#filters label')
      .filter(label => label.textContent.startsWith('peer'))
      .forEach(label => label.click());
  same(fastest(), ['virtual best 1.000 ', 'portfolio 0.500 ', 'a/z3 1.000 1', 'b/z3 2.000 0']);
}

function releases() {
  same(rowsOf('scores').length, 8);
  same(rowsOf('phases').length, 3);
  choose('view', '0.1.0');
  same([rowsOf('baseline').length, find('#phases')], [4, null]);
}

function awkwardNames() {
  const script = '\x3c/script>\x3cscript>window.injected=1\x3c/script>';
  same(find('section').id, 'wrong');
  same(rowsOf('wrong').map(row => row[0]), ['liar', 'disputed', 'disputed']);
  same(find('h1').textContent, '<b>A & B</b>');
  same([window.injected, findAll('main img, main script, b').length], [undefined, 0]);
  for (const name of [script, '__proto__', '=1+1', 'two\nlines']) {
    same(rowsOf('scores').some(row => row[0] === name), true);
  }
  same(saved('#runs', 'CSV').includes('\n\'=1+1-1,\'=1+1,'), true);
  same(findAll('script', savedSvg('#comparison')).length, 0);
}

function crashes() {
  same(find('#about').textContent.includes('No wrong verdict'), false);
  same(rowsOf('crashes').map(row => row[0]), ['a', 'b', 'c']);
  same(rowsOf('wrong').map(row => row[1]), ['liar']);
  same(rowsOf('scores').find(row => row[0] === 'x').slice(5, 9), ['0', '0', '3', '0']);
}

function manyRuns() {
  same(find('#about').textContent.startsWith('50,000 runs of 10 configurations'), true);
  same(findAll('*').length < 3000, true);
  button('#runs', 'wall').click();
  same(rowsOf('runs')[0][4], '2 ms');
  button('#runs', 'wall').click();
  same(rowsOf('runs')[0][4], '10 s');
  find('#search').value = 't-1000 j/z';
  find('#search').oninput();
  same(rowsOf('runs').map(row => row[3]), ['timeout']);
  choose('family', 'q');
  same(seriesIn('#comparison', 'virtual best').map(pointsOf)[0].at(-1), [1000, 2]);
  same(rowsOf('scores').at(-1).slice(0, 3), ['j/z', '1,000', '500']);
  same(Object.keys(Chart.instances).length, findAll('canvas').length);
}

function check(checks) {
  try {
    checks();
    document.body.textContent = 'passed';
  } catch (error) {
    document.body.textContent = error.stack;
  }
}
