import { startRun } from '../actions.js';
import { get, isOperator, upload } from '../api.js';
import { card, el } from '../shared/dom.js';
import { counted, moment } from '../shared/format.js';
import { table } from '../shared/tables.js';
import { badge, button, later, messageOf, notice, title, toast } from '../widgets.js';

const REFUSALS_SHOWN = 10;

export async function filesPage() {
  const { files } = /** @type {{ files: VendorFile[] }} */ (await get('/api/files'));
  return [
    title('Files', 'A vendor file is taken in whole, or refused whole and changes nothing.'),
    isOperator() && dropZone(),
    ...files.filter(file => file.status === 'refused').slice(0, REFUSALS_SHOWN).map(refusal),
    card('Latest files', table(files, [
      { key: 'file', style: 'name' },
      { key: 'status', show: file => badge(file.status) },
      { key: 'rows', format: 'count' },
      { key: 'arrived_at', label: 'Arrived', style: 'wide', show: file => moment(file.arrived_at) },
      { key: 'detail', label: 'Notes', style: 'prose wide muted', show: file => file.detail },
    ], { empty: 'No file has been dropped yet.', limit: 25 })),
  ];
}

/** @param {VendorFile} file */
function refusal(file) {
  const cause = () => notice('bad', null, file.detail);
  const body = !isOperator() || file.line === null ? cause() : later(async () => {
    const { line: fault, lines, detail } = /** @type {Refusal} */ (await get('/api/files/refusal', { name: file.file }));
    return !lines.some(one => one.line === fault) ? cause() : el('ul', 'lines', lines.map(({ line, text }, at) =>
      el('li', `${line === fault ? 'fault' : ''} ${at > 0 && line > lines[at - 1].line + 1 ? 'gap' : ''}`,
        el('span', {}, String(line)), el('span', {}, text), line === fault && el('p', {}, detail))));
  });
  return card(file.file, body, { tools: badge('refused'), note: 'A corrected file of the same name clears this.' });
}

function dropZone() {
  const picker = el('input', { type: 'file', multiple: true, hidden: true, onchange: () => send([...(picker.files ?? [])].map(file => [file.name, file])) });
  const zone = el('div', {
    className: 'drop',
    ondragover: () => zone.classList.add('over'),
    ondragleave: () => zone.classList.remove('over'),
    async ondrop({ dataTransfer }) {
      zone.classList.remove('over');

      // The items can be read only until this handler first waits.
      const items = [...(dataTransfer?.items ?? [])].map(item => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
      const found = items.map(async ({ entry, file }) => (entry?.isDirectory ? filesUnder(entry) : file ? [/** @type {Named} */ ([file.name, file])] : []));
      await Promise.all(found).then(all => send(all.flat()), error => toast('bad', 'The folder could not be read', messageOf(error)));
    },
  }, el('h2', {}, 'Drop vendor files or folders here'), el('p', 'muted', 'They are uploaded, and a run takes them in.'), button('Choose files', () => picker.click()), picker);
  return zone;
}

/** @typedef {[name: string, file: File]} Named */

/** A folder's files keep its name in front of theirs, which may tell their feed. @param {FileSystemEntry} entry @returns {Promise<Named[]>} */
async function filesUnder(entry) {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((done, fail) => /** @type {FileSystemFileEntry} */ (entry).file(done, fail))]];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (let batch; (batch = /** @type {FileSystemEntry[]} */ (await new Promise((done, fail) => reader.readEntries(done, fail)))).length > 0;) {
    found.push(...(await Promise.all(batch.map(filesUnder))).flat());
  }
  return found;
}

/** In order of name, one at a time, because a later file corrects an earlier one. @param {Named[]} files */
async function send(files) {
  if (files.length === 0) return;
  const show = toast('busy', 'Uploading', null);
  const failures = [];
  for (const [name, file] of files.sort(([a], [b]) => (a < b ? -1 : 1))) {
    show('busy', 'Uploading', name);
    try {
      await upload(name, file);
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  const sent = files.length - failures.length;
  show(failures.length > 0 ? 'bad' : 'good', `${sent} of ${counted(files.length, 'file')} uploaded`, failures.slice(0, 5).join('\n'));
  if (sent > 0) await startRun();
}
