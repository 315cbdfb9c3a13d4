// Installs the chart library into a build folder, and writes there the two halves of the page that a report's data goes between.
// Usage: node build.mjs FOLDER
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = fileURLToPath(new URL('.', import.meta.url));
const root = join(here, '../..');
const out = process.argv[2];
const library = join(out, 'node_modules/uplot');

/** A browser hashes a script after it has made line ends into line feeds. @param {...string} path */
const read = (...path) => readFileSync(join(...path), 'utf8').replaceAll('\r\n', '\n');

/** @param {string} text */
const hash = text => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

mkdirSync(out, { recursive: true });
if (!existsSync(library) || JSON.parse(read(library, 'package.json')).version !== JSON.parse(read(root, 'package.json')).dependencies.uplot) {
  for (const name of ['package.json', 'package-lock.json']) copyFileSync(join(root, name), join(out, name));
  execSync('npm ci --omit=dev --ignore-scripts --no-audit --no-fund --prefer-offline', { cwd: out, stdio: 'inherit' });
}

const charts = `/*!\n${read(library, 'LICENSE')}\n*/\n${read(library, 'dist/uPlot.iife.min.js')}`;
const chartStyles = read(library, 'dist/uPlot.min.css');
writeFileSync(join(out, 'uplot.js'), charts);
writeFileSync(join(out, 'uplot.css'), chartStyles);

// These modules import only each other, and no two use one name, so joining them is all the bundling that they need.
const script = ['shared/dom.js', 'shared/format.js', 'shared/tables.js', 'shared/charts.js', 'report.js']
  .map(name => read(here, 'Console', name).replace(/^import .*\n/gm, '')).join('\n');
const styles = chartStyles + read(here, 'Console/shared/theme.css');

writeFileSync(join(out, 'report-start.html'), `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hash(charts)} ${hash(script)}; style-src ${hash(styles)}; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Report</title>
<style>${styles}</style>
</head>
<body>
<main><noscript>This report needs JavaScript to draw itself. It loads nothing from anywhere.</noscript></main>
<script type="application/json" id="data">`);
writeFileSync(join(out, 'report-end.html'), `</script>
<script>${charts}</script>
<script type="module">${script}</script>
</body>
</html>
`);
