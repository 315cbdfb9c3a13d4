// Runs Azurite for as long as some command needs it.
//
//   node supervisor.mjs launch CONTROL FOLDER PORT LINGER_MS keep|discard
//
// A command holds a connection to the CONTROL socket while it uses storage. The system closes it however the command
// ends, so the count of connections cannot go stale. The supervisor writes one line, the first port, when storage is ready.
// A command may write "leave" or "stop"; the connection closes once its data is on disk.
import { spawn } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import net from 'node:net';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { tune } from './tuning.mjs';

/** @typedef {{ filename: string, autosaveDirty(): boolean, autosaveClearFlags(): void, serialize(): string }} Database */

const FIRST_CLIENT_WAIT_MS = 30_000;
const SAVE_INTERVAL_MS = 5_000;

const [, script, role, ...settings] = process.argv;
const [control, folder, port, lingerMs, afterwards] = settings;
const pidFile = path.join(folder, 'azurite.pid');

/** @type {Set<Database>} */
const databases = new Set();
/** @type {Set<net.Socket>} */
const clients = new Set();
/** @type {NodeJS.Timeout | undefined} */
let idle;
let ready = false;

if (role === 'launch') launch();
else supervise();

/** Starts over in a process group of its own, so that neither Ctrl-C nor a pipe ties storage to the command that started it. */
function launch() {
  const log = fs.openSync(path.join(folder, 'azurite.log'), 'w');
  spawn(process.execPath, [script, 'supervise', ...settings], { detached: true, windowsHide: true, stdio: ['ignore', log, log, 'ipc'] })
    .on('message', () => process.exit(0))
    .on('exit', () => process.exit(1));
}

function supervise() {
  net.createServer(admit).listen(control, () => {
    fs.writeFileSync(pidFile, String(process.pid));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, finish);
    process.on('uncaughtException', (error) => {
      console.error(error);
      try { save(); } finally { process.exit(1); }
    });
    idle = setTimeout(finish, FIRST_CLIENT_WAIT_MS);
    process.send?.('listening', startAzurite);
  });
}

/** @param {net.Socket} client */
function admit(client) {
  clearTimeout(idle);
  clients.add(client);
  if (ready) client.write(`${port}\n`);
  const drop = () => client.destroy();
  client.on('error', drop).on('close', () => {
    clients.delete(client);
    if (clients.size === 0) idle = setTimeout(finish, Number(lingerMs));
  });
  createInterface({ input: client }).on('error', drop).on('line', (request) => {
    if (request === 'leave' && afterwards === 'discard') finish();
    save();
    if (request === 'stop') process.exit(0);
    drop();
  });
}

function startAzurite() {
  const load = createRequire(import.meta.url);
  const loki = load('lokijs');

  // Azurite saves each of its databases on a timer of its own, so a crash could keep a blob that says "published" and lose
  // the table row. Here they are saved together, and before a command exits.
  /** @this {Database} */
  loki.prototype.autosaveEnable = function () { databases.add(this); };

  tune(load);

  // Lets a command tell this storage from an Azurite that the user runs.
  subscribe('http.server.request.start', (message) =>
    /** @type {{ response: import('node:http').ServerResponse }} */ (message).response.setHeader('x-sindex-folder', encodeURIComponent(folder)));

  // This line is the only sign that Azurite gives of having started.
  const log = console.log;
  console.log = (...parts) => {
    log(...parts);
    if (String(parts[0]).startsWith('Azurite Table service is successfully listening')) announce();
  };

  const services = ['blob', 'queue', 'table'].flatMap((service, offset) =>
    [`--${service}Host`, '127.0.0.1', `--${service}Port`, String(Number(port) + offset), `--${service}KeepAliveTimeout`, '120']);
  process.argv = [process.execPath, 'azurite', '--location', folder, '--silent', '--skipApiVersionCheck', '--disableTelemetry', ...services];
  load('azurite/dist/src/azurite.js');
}

function announce() {
  ready = true;
  for (const client of clients) client.write(`${port}\n`);
  if (afterwards === 'keep') saveRegularly();
}

/** A save writes whole databases, so large ones are saved less often: at most a tenth of the time goes on it. */
function saveRegularly() {
  const started = performance.now();
  save();
  setTimeout(saveRegularly, Math.max(SAVE_INTERVAL_MS, 10 * (performance.now() - started)));
}

/** Synchronous, so that no request is answered between one database and the next, or between a save and the exit. */
function save() {
  // A folder that was deleted, and perhaps made anew, is no longer this process's to write.
  if (!ready || !fs.existsSync(pidFile)) return;
  const changed = [...databases].filter((database) => database.autosaveDirty());
  for (const database of changed) fs.writeFileSync(`${database.filename}.new`, database.serialize(), { flush: true });
  for (const database of changed) {
    fs.renameSync(`${database.filename}.new`, database.filename);
    database.autosaveClearFlags();
  }
}

function finish() {
  if (afterwards === 'keep') save();
  else fs.rmSync(folder, { recursive: true, force: true });
  fs.rmSync(pidFile, { force: true });
  process.exit(0);
}
