// A chart in its frame, with the buttons that save it; and what all charts have in common.

Object.assign(Chart.defaults, {animation: false, maintainAspectRatio: false, color: '#1b2330'});
Object.assign(Chart.defaults.font, {family: 'Helvetica, Arial, sans-serif', size: 12});

/** The palette of results/figures/plots.cpp. */
const colours = [];
const virtual_best = Symbol('virtual best');
const grey = '#7a8594';
const nameOf = config => config === virtual_best ? config.description : config;

/** A configuration looks the same in every figure, whatever the filters. */
const styles = new Map([[virtual_best, {colour: grey}]]);

/** A member that only ever ran in a race takes the next colour. */
function styleOf(config) {
  if (!styles.has(config))
    styles.set(config, {colour: colours[(styles.size - 1) % colours.length], shape: 'circle'});
  return styles.get(config);
}

function configLabel(config) {
  const swatch = element('span', {className: 'swatch'});
  swatch.style.background = styleOf(config).colour;
  return element('span', {}, swatch, nameOf(config));
}

/** A point is `{x, y, note}`, where the note is what its tooltip says. */
function marks(label, colour, pointStyle, data, more = {}) {
  return {
    label,
    data,
    pointStyle,
    borderColor: colour,
    backgroundColor: 'transparent',
    borderWidth: 1.6,
    pointRadius: 4.5,
    pointHoverRadius: 6,
    clip: 8,
    ...more,
  };
}

/** A thin dashed line that is neither data nor in the legend. */
function guide(from, to, borderDash = [3, 3]) {
  return {
    data: [from, to],
    showLine: true,
    borderColor: grey,
    borderWidth: 1,
    borderDash,
    order: 9,
    pointRadius: 0,
    pointHoverRadius: 0,
    unlisted: true,
  };
}

function formatTick(value) {
  const [unit, suffix] =
      [[1e15, 'P'], [1e12, 'T'], [1e9, 'G'], [1e6, 'M'], [1e3, 'k']].find(([u]) => value >= u) ??
      [1, ''];
  return `${Number((value / unit).toPrecision(6))}${suffix}`;
}

/** A logarithmic axis that just spans the positive values, with round ticks. */
function logAxis(text, values) {
  const positive = values.filter(value => value > 0);
  const [low, high] = positive.length ? [least(positive), greatest(positive)] : [1, 10];
  const margin = Math.max(1.25, (high / low) ** 0.04, Math.sqrt(3 * low / high));
  const [min, max] = [low / margin, high * margin];
  const ticks = [];
  const digits = max / min > 1000 ? [1] : max / min > 8 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; ++power) {
    for (const digit of digits) ticks.push(Number(`${digit}e${power}`));
  }
  return {
    type: 'logarithmic',
    min,
    max,
    title: {display: true, text},
    grid: {color: '#e7ebf0'},
    ticks: {callback: formatTick, maxRotation: 0},
    afterBuildTicks: axis => axis.ticks =
        ticks.filter(t => t >= min && t <= max).map(value => ({value})),
  };
}

function linearAxis(text, more = {}) {
  return {
    type: 'linear',
    beginAtZero: true,
    title: {display: true, text},
    grid: {color: '#e7ebf0'},
    ticks: {precision: 0, maxRotation: 0},
    ...more,
  };
}

/** A name that fits beside an axis. */
const axisLabel = name => name.length > 42 ? `${name.slice(0, 16)}…${name.slice(-25)}` : name;

/** A vertical axis with a row for each name, from the top, at y = 0, 1, 2 and so on. */
function rowAxis(names) {
  return {
    type: 'linear',
    min: -0.6,
    max: names.length - 0.4,
    reverse: true,
    grid: {color: '#f1f3f6'},
    ticks: {autoSkip: false, callback: y => axisLabel(names[y] ?? '')},
    afterBuildTicks: axis => axis.ticks = names.map((_, value) => ({value})),
  };
}

const legend = () => ({
  position: 'bottom',
  labels: {
    usePointStyle: true,
    boxHeight: 7,
    padding: 10,
    filter: (item, data) => !data.datasets[item.datasetIndex].unlisted,
  },
  // A configuration's line and its marks for failed runs are hidden together.
  onClick(_, item, {chart}) {
    chart.data.datasets.forEach((dataset, index) => {
      if ((dataset.of ?? dataset.label) === item.text)
        chart.setDatasetVisibility(index, item.hidden);
    });
    chart.update();
  },
});

function pointChart(datasets, x, y) {
  const tooltip = {filter: item => item.dataset.label, callbacks: {label: item => item.raw.note}};
  return {
    type: 'scatter',
    data: {datasets},
    options: {parsing: false, scales: {x, y}, plugins: {legend: legend(), tooltip}},
  };
}

/** Stacked bars, one for each label. */
function barChart(labels, datasets, x) {
  const ticks = {autoSkip: false, callback: index => axisLabel(labels[index])};
  return {
    type: 'bar',
    data: {labels, datasets: datasets.map(dataset => ({...dataset, maxBarThickness: 22}))},
    options: {
      indexAxis: 'y',
      scales: {x: {...x, stacked: true}, y: {stacked: true, grid: {display: false}, ticks}},
      plugins: {legend: {position: 'bottom', labels: {boxWidth: 12}}},
    },
  };
}

const saved_width = 520;

/** Without it, a saved figure could not be read on a dark page. */
const white_background = {
  id: 'white',
  beforeDraw: ({ctx, width, height}) =>
      Object.assign(ctx, {fillStyle: '#fff'}).fillRect(0, 0, width, height),
};

/**
 * `define` gives a fresh Chart.js configuration each time, as a chart takes over the one it gets.
 */
class Figure {
  constructor(name, caption, define, height = 370) {
    Object.assign(this, {define, height});
    const canvas = element('canvas', {role: 'img', ariaLabel: caption});
    const plot = element('div', {className: 'plot'}, canvas);
    plot.style.height = `${height}px`;
    const formats = {svg: () => this.toSvg(), png: () => this.toPng(), csv: () => this.toCsv()};
    this.node = element(
        'figure', {}, element('figcaption', {}, caption, exportButtons(name, formats)), plot);
    Figure.waiting.push(() => canvas.isConnected && new Chart(canvas, define()));
  }

  static waiting = [];

  /** Draws the figures that have entered the page, and frees those that have left it. */
  static refresh() {
    for (const chart of Object.values(Chart.instances)) {
      if (!chart.canvas.isConnected) chart.destroy();
    }
    for (const draw of Figure.waiting.splice(0)) draw();
  }

  drawOn(canvas, devicePixelRatio, read) {
    const {type, data, options, plugins = []} = this.define();
    // With `segment` set, Chart.js draws lines on the context, rather than into an opaque Path2D.
    for (const dataset of data.datasets) dataset.segment = {};
    const chart = new Chart(canvas, {
      type,
      data,
      plugins: [white_background, ...plugins],
      platform: Chart.BasicPlatform,
      options: {...options, responsive: false, devicePixelRatio},
    });
    const result = read();
    chart.destroy();
    return result;
  }

  toSvg() {
    const context = new SvgContext(saved_width, this.height);
    return this.drawOn(context.canvas, 1, () => context.toString());
  }

  toPng() {
    const canvas = element('canvas', {width: saved_width, height: this.height});
    const url = this.drawOn(canvas, 4, () => canvas.toDataURL());
    return Uint8Array.from(atob(url.split(',')[1]), byte => byte.charCodeAt(0));
  }

  toCsv() {
    const {labels, datasets} = this.define().data;
    const rows = datasets.filter(({label}) => label)
                     .flatMap(
                         ({label, data}) => data.map(
                             (point, i) => typeof point === 'number' ?
                                 [label, labels[i], point, ''] :
                                 [label, point.x, point.y, point.note]));
    return toCsv([['series', 'x', 'y', 'note'], ...rows]);
  }
}

const figureGrid = figures => element('div', {className: 'figures'}, figures.map(f => f.node));
