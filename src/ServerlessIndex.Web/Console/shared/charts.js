import { el, nothing } from './dom.js';
import { formats, isoDate, seriesName } from './format.js';

const COLOURS = 6;
const DAY = 86400;
const dark = matchMedia('(prefers-color-scheme: dark)');

/** A canvas cannot use the style sheet, so its colours are looked up each time it is drawn. @param {string} name */
function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** @param {Line} line The fall from the highest level so far. @returns {Line} */
export function drawdown(line) {
  let high = 0;
  return { ...line, values: line.values.map(value => ((high = Math.max(high, value)) > 0 ? value / high - 1 : 0)) };
}

/**
 * Lines through time. Dragging zooms, a double click zooms out, and the legend gives the values under the pointer.
 * @param {Line[]} lines
 * @param {ChartOptions} [options]
 */
export function lineChart(lines, options = {}) {
  if (!lines.some(line => line.times.length > 0)) return nothing('Nothing to draw yet.');
  const { height = 300, marks = [] } = options;
  const caption = el('span', 'muted');
  const keys = [...new Set(marks.map(mark => mark.kind))].map(kind => el('span', `key ${kind}`, kind === 'review' ? 'Review' : 'Restatement'));
  const plot = el('div', { className: 'plot', role: 'group', ariaLabel: `Chart of ${lines.map(line => seriesName(line.name)).join(', ')}` });
  plot.style.minHeight = `${height}px`;

  /** @type {uPlot | undefined} */
  let chart;
  const repaint = () => chart?.redraw(false, true);
  const observer = new ResizeObserver(() => {
    const size = { width: plot.clientWidth, height };
    if (chart && !plot.isConnected) {
      chart.destroy();
      observer.disconnect();
      dark.removeEventListener('change', repaint);
    } else if (chart) {
      if (chart.width !== size.width && size.width > 0) chart.setSize(size);
    } else if (size.width > 0) {
      chart = new uPlot({ ...size, ...settings(lines, options, caption) }, uPlot.join(lines.map(line => [line.times, line.values])), plot);
      dark.addEventListener('change', repaint);
    }
  });
  observer.observe(plot);
  return el('figure', 'chart', plot, marks.length > 0 && el('figcaption', {}, keys, caption));
}

/**
 * @param {Line[]} lines
 * @param {ChartOptions} options
 * @param {HTMLElement} caption
 * @returns {Omit<uPlot.Options, 'width' | 'height'>}
 */
function settings(lines, { format = 'level', marks = [], shape = 'line', intraday = false }, caption) {
  const axis = { stroke: () => colour('muted'), font: `12px ${getComputedStyle(document.body).fontFamily}`, ticks: { show: false }, gap: 9 };
  const tick = format === 'percent' ? (/** @type {number} */ value) => `${formats.number(value * 100)}%` : formats.number;
  const when = (/** @type {number} */ time) => (intraday ? `${new Date(time * 1000).toISOString().slice(11, 19)} UTC` : isoDate(time));
  return {
    tzDate: time => uPlot.tzDate(new Date(time * 1000), 'Etc/UTC'),
    padding: [12, 28, 0, 0],
    cursor: { y: false },
    scales: {
      x: { range: (_, least, most) => (least < most ? [least, most] : [least - (intraday ? 60 : DAY), most + (intraday ? 60 : DAY)]) },
      y: { range: (_, least, most) => (shape === 'area' ? [Math.min(least * 1.1, -0.001), 0] : spread(least, most)) },
    },
    axes: [
      { ...axis, size: 30, space: 80, grid: { show: false }, values: (_, times, __, ___, step) => times.map(time => timeLabel(time, step, intraday)) },
      {
        ...axis,
        grid: { stroke: () => colour('rule'), width: 1 },
        values: (_, values) => values.map(value => tick(value)),
        size: (_, labels) => 20 + 7 * Math.max(3, ...(labels ?? []).map(label => label.length)),
      },
    ],
    series: [
      { label: intraday ? 'Time' : 'Date', value: (chart, time) => when(time ?? chart.data[0][chart.data[0].length - 1]) },
      ...lines.map((line, at) => {
        const stroke = () => colour(shape === 'area' && lines.length === 1 ? 'down' : `line-${at % COLOURS}`);
        return /** @type {uPlot.Series} */ ({
          label: seriesName(line.name),
          stroke,
          width: 1.6,
          fill: shape === 'area' || (shape === 'line' && lines.length === 1) ? () => `${stroke()}1c` : undefined,
          paths: shape === 'steps' ? uPlot.paths.stepped?.({ align: 1 }) : undefined,
          points: { show: line.times.length === 1 },
          value: (_, value, __, place) => formats[format](place === null ? line.values.at(-1) : value),
        });
      }),
    ],
    hooks: {
      draw: [chart => drawMarks(chart, marks)],
      setCursor: [chart => {
        const near = marks.filter(mark => (chart.cursor.left ?? -1) >= 0 && Math.abs(chart.valToPos(mark.time, 'x') - (chart.cursor.left ?? 0)) < 5);
        caption.textContent = near.slice(0, 2).map(mark => `${isoDate(mark.time)}: ${mark.label}`).join(' · ');
      }],
    },
  };
}

/** A divisor that differs only in its last digits is drawn flat. @param {number} least @param {number} most @returns {uPlot.Range.MinMax} */
function spread(least, most) {
  const room = Math.max((most - least) * 0.08, Math.abs(most) * 1e-4) || 1;
  return [least - room, most + room];
}

/** @param {number} time @param {number} step Seconds between labels. @param {boolean} intraday */
function timeLabel(time, step, intraday) {
  const [, day, month, year, clock] = new Date(time * 1000).toUTCString().split(' ');
  if (intraday) return step < 60 ? clock : clock.slice(0, 5);
  if (time % DAY !== 0) return '';
  return step >= 360 * DAY ? year : step >= 28 * DAY ? `${month} ${year}` : `${Number(day)} ${month}`;
}

/** Reviews are triangles along the foot, and restatements diamonds on a dashed line. @param {uPlot} chart @param {Mark[]} marks */
function drawMarks(chart, marks) {
  const { ctx, bbox } = chart;
  const [size, foot] = [4.5 * devicePixelRatio, bbox.top + bbox.height];
  ctx.save();
  ctx.setLineDash([size, size]);
  ctx.lineWidth = devicePixelRatio;
  for (const mark of marks) {
    const x = chart.valToPos(mark.time, 'x', true);
    if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) continue;
    ctx.strokeStyle = ctx.fillStyle = colour(mark.kind === 'review' ? 'muted' : 'warn');
    if (mark.kind === 'restatement') ctx.stroke(new Path2D(`M${x} ${bbox.top}V${foot}`));
    ctx.fill(new Path2D(mark.kind === 'review'
      ? `M${x - size} ${foot}h${2 * size}l${-size} ${-1.7 * size}z`
      : `M${x} ${bbox.top - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`));
  }
  ctx.restore();
}

/**
 * Horizontal bars, one or more to a label. Where some are negative, they grow either way from a shared zero.
 * @param {{ label: string, values: number[] }[]} items
 * @param {{ names?: string[], signed?: boolean, empty?: string }} [options]
 */
export function bars(items, { names = [], signed = false, empty = 'Nothing to draw yet.' } = {}) {
  if (items.length === 0) return nothing(empty);
  const all = items.flatMap(item => item.values);
  const least = Math.min(0, ...all);
  const span = Math.max(0, ...all) - least || 1;
  const bar = (/** @type {number} */ value, /** @type {number} */ at, /** @type {number[]} */ values) => {
    const fill = el('i', signed ? (value < 0 ? 'loss' : 'gain') : at === values.length - 1 ? '' : 'earlier');
    fill.style.marginLeft = `${(100 * (Math.min(value, 0) - least)) / span}%`;
    fill.style.width = `${(100 * Math.abs(value)) / span}%`;
    return [el('span', 'track', fill), el('span', 'figure', formats[signed ? 'change' : 'percent'](value))];
  };
  return el('figure', 'bars',
    el('ul', {}, items.map(item => el('li', {}, el('span', { className: 'label', title: item.label }, item.label), el('div', {}, item.values.flatMap(bar))))),
    names.length > 0 && el('figcaption', {}, names.map((name, at) => el('span', `key ${at === names.length - 1 ? 'bar' : 'earlier'}`, name))));
}

/** The largest groups' weights, and a line about the rest. @param {{ group: string, weight: number | string }[]} groups @param {string} [empty] */
export function weightBars(groups, empty) {
  const most = 10;
  const rest = groups.slice(most);
  return el('div', {},
    bars(groups.slice(0, most).map(one => ({ label: one.group, values: [Number(one.weight)] })), { empty }),
    rest.length > 0 && el('p', 'muted rest', `${formats.count(rest.length)} more: ${formats.percent(rest.reduce((sum, one) => sum + Number(one.weight), 0))}`));
}

/** @param {number[]} values */
export function sparkline(values) {
  const make = (/** @type {string} */ tag, /** @type {Record<string, string>} */ attributes) => {
    const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    return element;
  };
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const points = values.map((value, at) => `${(100 * at) / (values.length - 1 || 1)},${28 - (26 * (value - least)) / (most - least || 1)}`).join(' ');
  const svg = make('svg', { class: `spark ${values[values.length - 1] < values[0] ? 'down' : 'up'}`, viewBox: '0 0 100 30', preserveAspectRatio: 'none', 'aria-hidden': 'true' });
  if (values.length > 1) svg.append(make('polygon', { points: `0,30 ${points} 100,30` }), make('polyline', { points }));
  return svg;
}
