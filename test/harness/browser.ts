import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { findChromium } from './find-browser.js';
import { passwordOf, until } from './server.js';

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
    const page = await (
      await browser.newContext({ locale: 'en-GB', timezoneId: 'UTC', ...options })
    ).newPage();
    page.context().setDefaultTimeout(20_000);
    const [errors, requests] = [[], []];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error') errors.push(`${message.text()} ${message.location().url}`);
    });
    page.on('request', (request) => requests.push(request.url()));
    return { page, errors, requests };
  };
}

/** It lets the thumbnails of uploads arrive first: once their files are stored they get 410, which the console shows. */
export async function press(within, name) {
  const button = within.getByRole('button', { name, exact: true });
  const thumbnails = button.page().locator('.upload img');
  await button.waitFor();
  await until(() => thumbnails.evaluateAll((images) => images.every(({ complete }) => complete)));
  await button.click();
}

export const field = (page, label) => page.getByLabel(label, { exact: true });
export const see = (page, text) => page.getByText(text).first().waitFor();

export const seeNo = (page, text) => until(async () => (await page.getByText(text).count()) === 0);
export const choose = (page, name) => page.getByRole('radio', { name }).check();
export const pidOf = (page) => /o:\d+/.exec(page.url())[0];

/** The link or the token that a page has just made. */
export const secretOn = (page) => page.locator('.success .copyable > span').innerText();

/** The page that is left stays on the screen until the next has its data. */
export async function follow(within, name) {
  const link = within.getByRole('link', { name, exact: true });
  await link.click();
  await link.page().locator('main[aria-busy=true]').waitFor({ state: 'detached' });
}

/** Says yes to the page's question, and gives its words. */
export async function agree(page) {
  const words = await page.getByRole('dialog').innerText();
  await page.locator('dialog button[value=yes]').click();
  return words;
}

export async function pressAndAgree(page, name) {
  await press(page, name);
  return agree(page);
}

/** `files` are contents by name. */
export const chooseFiles = (page, files) =>
  page
    .getByLabel('Choose files')
    .setInputFiles(
      Object.entries(files).map(([name, bytes]) => ({ name, buffer: Buffer.from(bytes), mimeType: 'a/b' })),
    );

/** Gives the browser a session without the form, and opens a page. */
export async function openAs(opened, server, path, username = 'ada') {
  const { page } = await opened;
  await page.request.post(`${server.url}/api/v1/session`, {
    data: { username, password: passwordOf(username) },
  });
  await page.goto(`${server.url}/${path}`);
  return opened;
}

/** Does `handle` with the requests of this method and address, until the function that it gives is called. */
export async function intercept(page, method, url, handle) {
  const handler = (route) => (route.request().method() === method ? handle(route) : route.fallback());
  await page.route(url, handler);
  return () => page.unroute(url, handler);
}

export const unavailable = (route) =>
  route.fulfill({ status: 503, json: { code: 'unavailable', detail: 'Raw words.' } });

/**
 * Fails these reads until a button is pressed. If they passed sooner, a part of the page that is drawn late
 * could ask again, succeed, and take "Try again" away.
 */
export async function failUntilPressed(page, url) {
  await page.addInitScript(() =>
    globalThis.addEventListener('click', () => (globalThis.wasPressed = true), true),
  );
  await intercept(page, 'GET', url, async (route) =>
    (await page.evaluate(() => globalThis.wasPressed).catch(() => false))
      ? route.fallback()
      : unavailable(route),
  );
}

/** The server does the work, and the browser never hears of it. */
export const losingTheAnswer = (route) => route.fetch().then(() => route.abort());

/** Keeps requests waiting until the function that it gives is called. `passing` of them go through first. */
export async function holdRequests(page, method, url, passing = 0) {
  const held = [];
  let count = 0;
  await intercept(page, method, url, (route) => (count++ < passing ? route.fallback() : held.push(route)));
  return {
    arrived: () => until(() => held.length > 0),
    release() {
      count = -Infinity;
      return Promise.all(held.splice(0).map((route) => route.fallback().catch(() => undefined)));
    },
  };
}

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
