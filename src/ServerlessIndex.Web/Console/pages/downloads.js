import { get, path } from '../api.js';
import { card, el } from '../shared/dom.js';
import { formats, moment } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { badge, downloadButton, field, form, later } from '../widgets.js';

/** @type {Record<string, string>} */
const KINDS = {
  levels: 'Levels and divisors',
  closing: 'The closing basket',
  opening: 'The next day’s opening basket',
  actions: 'Coming corporate actions',
  proforma: 'A coming basket',
  announcement: 'A review’s additions and deletions',
  notice: 'A restatement',
};

/** @param {Index} index */
export function downloadsTab({ index, basket, base_date: base, published_through: through }) {
  const at = path`/api/indices/${index}`;
  const date = el('input', { type: 'date', value: through ?? base, min: base, max: through ?? base, required: true });
  const list = (/** @type {DailyFile[]} */ files, /** @type {string} */ empty) => table(files, [
    {
      key: 'name',
      label: 'File',
      style: 'name',
      show: one => [downloadButton(one.name, `${at}/files/${one.name}`, `${index}-${one.name.replace('/', '-')}`, 'link'), ' ', one.needs_operator && badge('restricted')],
    },
    { key: 'kind', label: 'Holds', style: 'wide', show: one => KINDS[one.kind] },
    { key: 'bytes', label: 'Size', format: 'count', show: one => `${formats.count(Math.ceil(one.bytes / 1000))} kB` },
    { key: 'written_at', label: 'Written', style: 'wide', show: one => moment(one.written_at) },
  ], { empty, limit: 10 });
  const body = later(async () => {
    const { files } = /** @type {{ files: DailyFile[] }} */ (await get(`${at}/files`, { date: date.value }));
    const daily = files.filter(one => one.name.startsWith(`${one.date}/`));
    return [
      card('Daily files', list(daily, 'No files were written for this day. A catch-up writes the recent days only, and “sindex export” makes any other.')),
      card('Announcements and notices', list(files.filter(one => !daily.includes(one)), 'None has been written. A catch-up does not write those of older reviews.')),
    ];
  });
  return [
    form('tools', body.reload, field('After the close of', date), el('button', 'button', 'Show')),
    body,
    card('The whole history', el('div', 'tools',
      downloadButton('Levels', `${at}/levels?format=csv&limit=10000`, `${index}-levels.csv`),
      basket !== 'derived' && downloadButton('Divisor changes', `${at}/adjustments?format=csv&from=${base}`, `${index}-adjustments.csv`),
      downloadButton('Restated levels', `${at}/revisions?format=csv`, `${index}-revisions.csv`)), { note: 'As CSV, with every published digit.' }),
  ];
}
