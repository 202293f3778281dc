// Draws a chart from its description, which results/figures makes for the page and for files alike.

/** The names of the instances, by the numbers that the descriptions give them. */
const instance_names = [];

/** The description with its points as objects, less what the filters hide. */
function visiblePart(chart, hidden, hasInstance = () => true) {
  const pointsOf = ({xs, ys, instances, spreads, notes}) =>
      xs.map((x, i) => ({
               x,
               y: ys[i],
               instance: instance_names[instances[i]],
               spread: spreads[i],
               remark: notes[i]
             }));
  const series =
      chart.series.filter(({config}) => !hidden.has(config))
          .map(
              one =>
                  ({...one, points: pointsOf(one).filter(({instance}) => hasInstance(instance))}));
  return {...chart, series};
}

function datasetsOf({label, config, style, points, hasBand}, describe) {
  const {colour, shape, dash, filled, weight, size} = style;
  const data =
      points.map(point => ({...point, note: point.note ?? describe(point, config || label)}));
  const dataset = {
    label: shape || label ? label || config : undefined,
    of: config || label,
    unlisted: !label,
    data,
    showLine: dash !== null,
    borderColor: colour,
    backgroundColor: filled ? colour : 'transparent',
    borderWidth: 1.6 * weight,
    borderDash: dash ?? [],
    borderJoinStyle: 'round',
    pointStyle: shape ?? 'line',
    pointRadius: !shape || (dash && data.length > 60) ? 0 : size * (data.length > 500 ? 2 : 3.3),
    pointBorderWidth: 1.3,
    pointHitRadius: 4,
    clip: 8,
  };
  const varying = points.filter(({spread}) => spread);
  if (varying.length === 0) return [dataset];
  const end = side => ({x, spread}) => ({x, y: spread[side]});
  const spread = hasBand ?
      {
        data: [...varying.map(end(0)), ...varying.map(end(1)).reverse()],
        fill: 'shape',
        borderWidth: 0
      } :
      {data: varying.flatMap(point => [end(0)(point), end(1)(point), {x: point.x, y: NaN}])};
  return [
    dataset, {
      ...guide(null, null, []),
      of: config,
      borderColor: colour,
      backgroundColor: `${colour}33`,
      ...spread
    }
  ];
}

function scaleOf({title, isLog, counts, includes, categories}, values) {
  const all = [...values, ...includes];
  if (isLog) return logAxis(title, all);
  if (categories.length === 0) {
    return linearAxis(
        title,
        {min: 0, suggestedMax: 1.04 * greatest(all), ticks: {precision: counts ? 0 : undefined}});
  }
  return linearAxis(title, {
    min: -0.5,
    max: categories.length - 0.5,
    grid: {display: false},
    ticks: {callback: x => axisLabel(categories[x] ?? '')},
    afterBuildTicks: axis => axis.ticks = categories.map((_, value) => ({value})),
  });
}

/** Guides span the axes as they come out, and have no say in their range. */
const guidesPlugin = guides => ({
  id: 'guides',
  beforeDatasetsDraw({ctx, scales: {x, y}}) {
    for (const {direction, at, dash, label} of guides) {
      const [from, to] = [Math.max(x.min, y.min / at), Math.min(x.max, y.max / at)];
      const ends = {
        horizontal: at >= y.min && at <= y.max && [[x.min, at], [x.max, at]],
        vertical: at >= x.min && at <= x.max && [[at, y.min], [at, y.max]],
        diagonal: from < to && [[from, from * at], [to, to * at]],
      }[direction];
      if (!ends) continue;
      const [start, end] = ends.map(([a, b]) => [x.getPixelForValue(a), y.getPixelForValue(b)]);
      ctx.save();
      Object.assign(ctx, {
        strokeStyle: grey,
        fillStyle: grey,
        lineWidth: 1,
        textAlign: 'left',
        textBaseline: 'top',
        font: '11px Helvetica, Arial, sans-serif'
      });
      ctx.setLineDash(dash);
      ctx.beginPath();
      ctx.moveTo(...start);
      ctx.lineTo(...end);
      ctx.stroke();
      ctx.translate(...start);
      ctx.rotate(-Math.PI / 2);
      if (label) ctx.fillText(axisLabel(label), 4, 3);
      ctx.restore();
    }
  },
});

/** A Chart.js configuration for a visiblePart(). `format` writes a value of y. */
function chartOf({x, y, series, guides, isSquare}, format) {
  const describe = (point, name) => [point.instance || x.categories[point.x],
                                     `${name}: ${format(point.y)}`, point.remark]
                                        .filter(Boolean)
                                        .join(', ');
  const fits = point => (!x.isLog || point.x > 0) && (!y.isLog || point.y > 0);
  const datasets =
      series.flatMap(one => datasetsOf({...one, points: one.points.filter(fits)}, describe));
  const [xs, ys] = ['x', 'y'].map(
      key => datasets.flatMap(({data}) => data.map(point => point[key])).filter(Number.isFinite));
  const chart = pointChart(
      datasets, scaleOf(x, isSquare ? [...xs, ...ys] : xs),
      scaleOf(y, isSquare ? [...xs, ...ys] : ys));
  return {...chart, plugins: [guidesPlugin(guides)]};
}
