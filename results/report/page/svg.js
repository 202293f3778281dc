// Chart.js draws only on a canvas, and a paper wants vectors. This stands in for a canvas's 2D
// context, as far as our charts use one, and writes down what is drawn as SVG.

const svg_namespace = 'http://www.w3.org/2000/svg';

function svgElement(tag, attributes) {
  const node = document.createElementNS(svg_namespace, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

const short = number => Number(number.toFixed(2));

class SvgContext {
  constructor(width, height) {
    this.canvas = {width, height, getContext: () => this};
    this.root = svgElement('svg', {width, height, viewBox: `0 0 ${width} ${height}`});
    this.measuringContext = element('canvas').getContext('2d');
    this.saved = [];
    this.path = '';
    this.state = {
      parent: this.root,
      matrix: new DOMMatrix(),
      dash: [],
      lineWidth: 1,
      lineJoin: 'miter',
      fillStyle: '#000',
      strokeStyle: '#000',
      font: '10px sans-serif',
      textAlign: 'start',
      textBaseline: 'alphabetic',
    };
    for (const key of Object.keys(this.state)) {
      Object.defineProperty(this, key, {
        get: () => this.state[key],
        set: value => this.state[key] = value ?? this.state[key],
      });
    }
  }

  toString() {
    return new XMLSerializer().serializeToString(this.root);
  }

  save() {
    this.saved.push({...this.state});
  }
  restore() {
    this.state = this.saved.pop() ?? this.state;
  }
  setLineDash(dash) {
    this.dash = dash;
  }
  resetTransform() {
    this.matrix = new DOMMatrix();
  }
  setTransform(...entries) {
    this.matrix = new DOMMatrix(entries);
  }
  translate(x, y) {
    this.matrix = this.matrix.translate(x, y);
  }
  rotate(angle) {
    this.matrix = this.matrix.rotate(angle * 180 / Math.PI);
  }
  clearRect() {
    this.root.replaceChildren();
  }

  point(x, y) {
    const {a, b, c, d, e, f} = this.matrix;
    return `${short(a * x + c * y + e)} ${short(b * x + d * y + f)}`;
  }

  beginPath() {
    this.path = '';
  }
  closePath() {
    this.path += this.path ? 'Z' : '';
  }
  moveTo(x, y) {
    this.path += `M${this.point(x, y)}`;
  }
  lineTo(x, y) {
    this.path += `${this.path ? 'L' : 'M'}${this.point(x, y)}`;
  }

  rect(x, y, width, height) {
    this.moveTo(x, y);
    this.lineTo(x + width, y);
    this.lineTo(x + width, y + height);
    this.lineTo(x, y + height);
    this.closePath();
  }

  /** In two halves, as an SVG arc cannot be a whole circle. */
  arc(x, y, radius, from, to) {
    const at = angle => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    this.lineTo(...at(from));
    for (const angle of [(from + to) / 2, to]) {
      this.path += `A${short(radius)} ${short(radius)} 0 0 1 ${this.point(...at(angle))}`;
    }
  }

  add(tag, attributes) {
    return this.parent.appendChild(svgElement(tag, attributes));
  }

  fill() {
    if (this.path && this.fillStyle !== 'transparent') {
      this.add('path', {d: this.path, fill: this.fillStyle});
    }
  }

  stroke() {
    if (!this.path) return;
    this.add('path', {
      'd': this.path,
      'fill': 'none',
      'stroke': this.strokeStyle,
      'stroke-width': this.lineWidth,
      'stroke-linejoin': this.lineJoin,
      'stroke-dasharray': this.dash.join(' ') || 'none',
    });
  }

  fillRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }

  strokeRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.stroke();
  }

  /** Named after its shape, so that figures which are pasted into one page do not clash. */
  clip() {
    const id = `clip${this.path.replaceAll(' ', '_')}`;
    if (!this.root.querySelector(`[id="${id}"]`)) {
      this.add('clipPath', {id}).append(svgElement('path', {d: this.path}));
    }
    this.parent = this.add('g', {'clip-path': `url(#${id})`});
  }

  measureText(text) {
    this.measuringContext.font = this.font;
    return this.measuringContext.measureText(text);
  }

  /** Baselines become offsets, as converters to PDF ignore `dominant-baseline`. */
  fillText(text, x, y) {
    const [, size, family] = this.font.match(/([\d.]+)px (.*)/);
    const offset = size * ({top: 0.8, middle: 0.33, bottom: -0.2}[this.textBaseline] ?? 0);
    const {a, b, c, d, e, f} = this.matrix;
    const node = this.add('text', {
      'x': short(x),
      'y': short(y + offset),
      'fill': this.fillStyle,
      'font-size': size,
      'transform': `matrix(${[a, b, c, d, e, f].map(short).join(' ')})`,
      'font-family': family,
      'text-anchor': {center: 'middle', right: 'end', end: 'end'}[this.textAlign] ?? 'start',
    });
    node.textContent = String(text).replace(/\p{Cc}/gu, ' ');
  }
}
