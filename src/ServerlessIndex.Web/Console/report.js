import { drawdown, lineChart, weightBars } from './shared/charts.js';
import { card, el, row } from './shared/dom.js';
import { table } from './shared/tables.js';

/** @type {ReportData} */
const report = JSON.parse(document.getElementById('data')?.textContent ?? '');

/** Each day is given as its distance from the one before, and the first from 1970. @param {ReportTrack} track @returns {Line} */
function lineOf({ name, days, values }) {
  let day = 0;
  return { name, times: days.map(gap => (day += gap) * 86400), values };
}

/** @param {ReportBlock} block */
function cardsOf(block) {
  if (block.kind === 'lines') {
    const lines = block.tracks.map(lineOf);
    const marks = block.reviews.map(day => /** @type {Mark} */ ({ time: day * 86400, kind: 'review', label: 'review' }));
    const chart = card(block.title, lineChart(lines, { marks, format: block.format, shape: block.shape, height: block.shape === 'steps' ? 200 : 300 }));
    return block.drawdown ? [chart, card('Drawdown', lineChart(lines.slice(0, block.drawdown).map(drawdown), { format: 'percent', shape: 'area', height: 180 }))] : [chart];
  }
  if (block.kind === 'weights') {
    return [row(...block.parts.map(part => card(part.title, weightBars(part.rows.map(([group, weight]) => ({ group, weight }))))))];
  }
  const rows = block.rows.map(cells => Object.fromEntries(block.columns.map((column, at) => [column.key, cells[at]])));
  return [card(block.title, table(rows, block.columns, { limit: 30 }))];
}

document.title = report.title;
document.querySelector('main')?.replaceChildren(
  el('div', 'title', el('div', {}, el('h1', {}, report.title), el('p', 'muted', report.note))),
  ...report.sections.map(section => el('section', 'stack',
    el('div', 'title', el('div', {}, el('h2', {}, section.title), section.note && el('p', 'muted', section.note))),
    section.blocks.flatMap(cardsOf))));
