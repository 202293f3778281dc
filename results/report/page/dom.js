// Building blocks of the page. Text only ever enters it as text nodes, never as markup.

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child !== null));
  return node;
}

function section(id, heading, explanation, ...content) {
  return element(
      'section', {id}, element('h2', {}, heading), element('p', {}, explanation), ...content);
}

const controls = (...content) => element('div', {className: 'controls'}, ...content);
const faint = text => element('span', {className: 'faint'}, text);
const warning = text => element('p', {className: 'controls warning'}, text);
const folded = (summary, content) =>
    element('details', {}, element('summary', {}, summary), content);

/** `choices` are pairs of a value and its text. */
function dropdown(id, label, choices, chosen, onChoose) {
  const options =
      choices.map(([value, text]) => element('option', {selected: value === chosen}, text));
  const select = element('select', {id}, options);
  select.onchange = () => onChoose(choices[select.selectedIndex][0]);
  return element('label', {}, label, select);
}

const asChoices = names => names.map(name => [name, name]);

function checkbox(label, checked, onToggle) {
  const box = element('input', {type: 'checkbox', checked});
  box.onchange = () => onToggle(box.checked);
  return element('label', {}, box, label);
}

const integers = new Intl.NumberFormat('en-US');
const formatCount = value => value === null ? '' : integers.format(value);
const counted = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
const shortList = items =>
    items.slice(0, 3).join(', ') + (items.length > 3 ? ` and ${items.length - 3} more` : '');
const rounded = value => Number(value.toPrecision(3));

function formatSeconds(value) {
  if (value === null) return '';
  if (value >= 99.95) return `${formatCount(Math.round(value))} s`;
  return value < 0.9995 ? `${rounded(value * 1000)} ms` : `${rounded(value)} s`;
}

const collator = new Intl.Collator('en', {numeric: true});

function download(name, contents) {
  const link = element('a', {href: URL.createObjectURL(new Blob([contents]))});
  link.download = name.replace(/[^\p{L}\p{N}.-]+/gu, '-');
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A button for each format, given as `{extension: function that makes the contents}`. */
function exportButtons(name, formats) {
  const buttons = Object.entries(formats).map(([extension, make]) => {
    const onclick = () => download(`${name}.${extension}`, make());
    const label = extension === 'tex' ? 'LaTeX' : extension.toUpperCase();
    return element('button', {onclick, title: `Save as ${label}`}, label);
  });
  return element('span', {className: 'exports'}, buttons);
}

function toCsv(rows) {
  const cell = value => {
    if (typeof value !== 'string') return value ?? '';
    const text = /^'*[=+\-@\t\r]/.test(value) ? `'${value}` : value;
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map(row => row.map(cell).join(',') + '\n').join('');
}

const latex_signs = {
  '\\': '\\textbackslash{}',
  '^': '\\^{}',
  '~': '\\~{}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '×': '$\\times$',
  '≥': '$\\geq$',
  '–': '--',
  '[': '{[}',
  '*': '{*}',
};

function toLatex([header, ...rows], alignment) {
  const escape = text =>
      text.replace(/[\\^~<>|×≥–[*&%$#_{}]/g, c => latex_signs[c] ?? `\\${c}`);
  const line = row => `${row.map(escape).join(' & ')} \\\\\n`;
  return `\\begin{tabular}{${alignment}}\n\\hline\n${line(header)}\\hline\n` +
      `${rows.map(line).join('')}\\hline\n\\end{tabular}\n`;
}

/**
 * A table that sorts by any column, and shows one page of rows at a time. A column has a `title`
 * and a `value(row)`, and may have a `heading`, a `show(row)`, a `className(row)`, and be
 * `numeric`. If it has `parts`, those are the columns that stand for it in CSV.
 */
class DataTable {
  constructor(name, columns, rows, pageSize = 50) {
    Object.assign(this, {name, columns, pageSize, sorted: null, descending: false});
    this.node = element('div');
    this.setRows(rows);
  }

  setRows(rows) {
    this.rows = this.sorted ? this.inOrder(rows) : rows;
    this.showPage(0);
  }

  sortBy(column) {
    this.descending = this.sorted === column && !this.descending;
    this.sorted = column;
    this.setRows(this.rows);
    this.node.querySelector('[aria-sort] button').focus({preventScroll: true});
  }

  /** Empty cells come last, whichever the direction. */
  inOrder(rows) {
    const {value, numeric} = this.sorted;
    const compare = numeric ? (a, b) => a - b : collator.compare;
    const sign = this.descending ? -1 : 1;
    const groups = groupBy(rows, row => value(row) ?? '');
    const keys = [...groups.keys()].filter(key => key !== '').sort((a, b) => sign * compare(a, b));
    return [...keys, ''].flatMap(key => groups.get(key) ?? []);
  }

  showPage(page) {
    const rows = this.rows.slice(page * this.pageSize, (page + 1) * this.pageSize);
    const head = element('tr', {}, this.columns.map(column => this.headerCell(column)));
    const body = rows.map(row => element('tr', {}, this.columns.map(c => this.cell(c, row))));
    const table = element('table', {}, element('thead', {}, head), element('tbody', {}, body));
    this.node.replaceChildren(
        element('div', {className: 'scroll'}, table), controls(this.pager(page), this.exports()));
  }

  headerCell(column) {
    const button =
        element('button', {onclick: () => this.sortBy(column)}, column.heading ?? column.title);
    const cell = element('th', {className: column.numeric ? 'number' : '', scope: 'col'}, button);
    if (column === this.sorted) {
      cell.setAttribute('aria-sort', this.descending ? 'descending' : 'ascending');
    }
    return cell;
  }

  cell(column, row) {
    const className = `${column.numeric ? 'number' : ''} ${column.className?.(row) ?? ''}`;
    const cell = element('td', {className}, (column.show ?? column.value)(row) ?? '');
    if (cell.textContent.length > 40) cell.title = cell.textContent;
    return cell;
  }

  pager(page) {
    const first = page * this.pageSize;
    const last = Math.min(first + this.pageSize, this.rows.length);
    if (this.rows.length === 0) return [faint('No rows.')];
    if (this.rows.length <= this.pageSize) return [];
    const turn = (text, to, disabled) =>
        element('button', {onclick: () => this.showPage(to), disabled}, text);
    return [
      turn('Previous', page - 1, page === 0),
      turn('Next', page + 1, last === this.rows.length),
      faint(`${formatCount(first + 1)}–${formatCount(last)} of ${formatCount(this.rows.length)}`),
    ];
  }

  exports() {
    const grid = (columns, cell) =>
        [columns.map(c => c.title), ...this.rows.map(row => columns.map(c => cell(c, row)))];
    const alignment = this.columns.map(column => column.numeric ? 'r' : 'l').join('');
    return exportButtons(this.name, {
      csv: () =>
          toCsv(grid(this.columns.flatMap(c => c.parts ?? c), (column, row) => column.value(row))),
      tex: () => toLatex(
          grid(this.columns, (column, row) => this.cell(column, row).textContent), alignment),
    });
  }
}
