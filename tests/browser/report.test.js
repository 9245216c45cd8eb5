// Uses reports in Chromium. FPNC names the tool, and CHROMIUM the browser.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

/** @typedef {import('playwright-core').Page} Page */

const scratch = mkdtempSync(join(tmpdir(), 'fpnc-browser-'));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** @param {string[]} words */
const fpnc = (...words) => execFileSync(process.env.FPNC ?? 'fpnc', words, { stdio: 'pipe' });

/** @type {(folder: string, name: string) => any} */
const readJson = (folder, name) => JSON.parse(readFileSync(join(folder, name), 'utf8'));

/**
 * @param {string} line What follows `fpnc compile`.
 * @returns {string} The folder.
 */
function compile(line) {
  const folder = mkdtempSync(join(scratch, 'out-'));
  fpnc('compile', ...line.split(' '), '--out', folder);
  return folder;
}

/**
 * Opens a folder's report, and fails if using it logs an error or fetches anything.
 * @param {string} folder
 * @param {(page: Page) => Promise<void>} use
 */
async function withReport(folder, use) {
  fpnc('report', folder);
  const address = pathToFileURL(join(folder, 'report.html')).href;
  const page = await browser.newPage({ viewport: { width: 1280, height: 1400 } });
  /** @type {string[]} */
  const faults = [];
  page.on('console', message => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', error => faults.push(error.message));
  page.on('request', request => request.url() === address || faults.push(request.url()));
  await page.goto(address);
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/**
 * Steps through the round, and returns what the page says of each step.
 * @param {Page} page
 */
async function stepThrough(page) {
  const said = [];
  for (let step = 0; step < await page.locator('#timeline button').count(); step++) {
    await page.click('#forward');
    assert.match(await page.locator('.gates.shown').getAttribute('id') ?? '', new RegExp(`-${step}$`));
    said.push(await page.innerText('#now'));
  }
  return said;
}

/**
 * The two-qubit gates among what stepThrough returned.
 * @param {string[]} said
 */
const entanglers = said => said.reduce((sum, text) => sum + Number(/C[XZ] × (\d+)/.exec(text)?.[1] ?? 0), 0);

/** @param {{ phases: { layers: number[][][] }[] }} round Part of network.json. */
const cnots = round => round.phases.flatMap(phase => phase.layers.flat()).length;

for (const line of [
  'color-5',
  'hsc-5-5-30 --strategy paper',
  'surface-3 --target paper-degree-3',
  'surface-3 --strategy mid-cycle',
  'steane --strategy best',
  'surface-3 --target heavy-hex',
]) {
  test(`${line}: a check is selected and the round is stepped`, () => {
    const folder = compile(line);
    const [network, report] = [readJson(folder, 'network.json'), readJson(folder, 'report.json')];
    return withReport(folder, async page => {
      const names = await page.locator('#check option').allInnerTexts();
      await page.selectOption('#check', { index: names.length - 1 });
      const check = network.checks.find(({ name = '' }) => name === names[names.length - 1].split(',')[0]);
      assert.match(await page.innerText('#about'), new RegExp(`^${check.basis} check of weight ${check.data.length},`));
      assert.ok(await page.locator('#marks circle').count() >= check.data.length);
      assert.ok(await page.locator('#circuit svg').isVisible());

      const said = await stepThrough(page);
      assert.equal(entanglers(said), cnots(network));
      assert.ok(said[said.length - 1].endsWith(`–${report.roundNs} ns`), said[said.length - 1]);
      assert.ok(await page.locator('.gates.shown').isVisible());
    });
  });
}

test('a merged round has its own checks and steps', () => {
  const folder = compile('surface-3 --measure X0');
  const [merged] = readJson(folder, 'network.json').measurements;
  return withReport(folder, async page => {
    await page.selectOption('#round', { label: 'while X0 is measured' });
    assert.equal(await page.locator('#check option').count(), merged.checks.length);
    await page.selectOption('#check', { index: merged.checks.length - 1 });
    assert.equal(entanglers(await stepThrough(page)), cnots(merged));
  });
});

test('the round plays, and a click on the zoomed chip finds a check', () => withReport(compile('surface-3'), async page => {
  await page.click('#play');
  await page.waitForSelector('#step-0-1.shown', { state: 'attached' });
  await page.click('#play');
  await page.click('#closer');

  // The middle data qubit is in four checks, and each click moves on to the next.
  const chosen = new Set();
  for (let click = 0; click < 5; click++) {
    await page.locator('#chip .chip text').getByText('4', { exact: true }).click({ force: true });
    chosen.add(await page.inputValue('#check'));
  }
  assert.equal(chosen.size, 4);
}));

test('names stay text', () => {
  const name = '</script><script>console.error(1)</script> <img src=x> "&amp;';
  const folder = compile('steane');
  const [network, report] = [readJson(folder, 'network.json'), readJson(folder, 'report.json')];
  network.checks[0].name = name;
  writeFileSync(join(folder, 'network.json'), JSON.stringify(network));
  writeFileSync(join(folder, 'report.json'), JSON.stringify({ ...report, code: name }));
  return withReport(folder, async page => {
    assert.equal(await page.innerText('h1'), name);
    assert.equal(await page.inputValue('#check'), name);
  });
});

test('a folder of the first release is stepped without times', () => {
  const folder = join(scratch, 'released');
  cpSync(new URL('../FpnCompiler.Cli.Tests/Released/steane', import.meta.url), folder, { recursive: true });
  return withReport(folder, async page =>
    assert.equal(entanglers(await stepThrough(page)), cnots(readJson(folder, 'network.json'))));
});
