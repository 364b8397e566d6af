import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { passwordOf, until } from './server.js';

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('This suite needs Chromium: put it on PATH, or name it in CHROMIUM.');
  return found;
}

/** One browser for a whole suite. The function that it returns opens a page with no cookies. */
export function suiteBrowser() {
  let browser;
  beforeAll(
    async () =>
      (browser = await chromium.launch({
        executablePath: findChromium(),
        args: ['--disable-gpu', '--disable-quic'],
      })),
  );
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return async (options = {}) => {
    const page = await (await browser.newContext(options)).newPage();
    page.setDefaultTimeout(20_000);
    const [errors, requests] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('request', (request) => requests.push(request.url()));
    return { page, errors, requests };
  };
}

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const field = (page, label) => page.getByLabel(label, { exact: true });
export const see = (page, text) => page.getByText(text).first().waitFor();

/** Goes to a page that needs an account, and signs in there. */
export async function signIn(page, url, username, password = passwordOf(username)) {
  await page.goto(url);
  await field(page, 'User name').fill(username);
  await field(page, 'Password').fill(password);
  await field(page, 'Password').press('Enter');
  await page.getByRole('button', { name: 'Sign out' }).or(page.getByRole('alert')).waitFor();
}

export async function settled(page) {
  await page.locator('main h1').waitFor();
  await until(async () => (await page.locator('[aria-busy=true]').count()) === 0);
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    globalThis.axe.run({ resultTypes: ['violations'], preload: false }),
  );
  const grave = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect([page.url(), grave.map(({ id, nodes }) => [id, nodes[0].html])]).toEqual([page.url(), []]);
}
