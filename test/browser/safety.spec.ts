import { field, press, see, settled, signIn, suiteBrowser } from '../harness/browser.js';
import { file, ok } from '../harness/client.js';
import { concept } from '../harness/records.js';
import { markedPicture, record } from '../harness/samples.js';
import { suiteServer } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();

test('a wrong password is explained', async () => {
  const { page } = await openPage();
  await signIn(page, `${server.url}/sign-in`, 'ada', 'wrong');
  expect(await page.getByRole('alert').textContent()).toMatch(/password is wrong/);
});

test('markup and javascript: URLs stay text, on every page that shows them', async () => {
  const [markup, url] = ['</script></title><img src=x id=planted onerror=alert(1)>', 'javascript:alert(1)'];
  const metadata = record(markup, {
    'bf:note': concept(markup),
    'dce:subject': concept(markup),
    'edm:rights': [url],
    'rdam:P30004': [url],
  });
  const picture = file(await markedPicture().png().toBuffer(), '<img src=x id=planted>.png');
  const list = await ada.deposit({ title: markup, model: 'Collection' });
  const { pid, path } = await ada.deposit({ file: picture, metadata, collection: list.pid });
  ok(
    await ada.post(`${path}/relations?message=${encodeURIComponent(markup)}`, {
      predicate: 'references',
      object: url,
    }),
  );
  ok(await ada.put(`${path}/annotations`, [{ x: 0, y: 0, w: 0.5, h: 0.5, title: markup, text: markup }]));
  const text = await ada.deposit({ file: file(`Words ${markup}`) });

  const { page, errors } = await openPage();
  await signIn(page, `${server.url}/my`, 'ada');
  const sections = ['files', 'history', 'annotations', 'preservation'].map((name) => `manage/${pid}/${name}`);
  for (const address of [
    '',
    'search?q=planted',
    `detail/${pid}`,
    `embed/${pid}`,
    `detail/${text.pid}`,
    `manage/${list.pid}/members`,
    ...sections,
  ]) {
    expect((await ada.get(`/${address}`)).text).not.toContain('<img src=x');
    await page.goto(`${server.url}/${address}`);
    await see(page, 'id=planted');
    await settled(page);
    expect([address, await page.locator('#planted, [href^="javascript"]').count()]).toEqual([address, 0]);
  }
  await page.goto(`${server.url}/deposit`);
  await page.getByRole('radio', { name: 'A link' }).check();
  await field(page, 'Title').fill('Link');
  await field(page, 'Web address').fill(url);
  await press(page, 'Publish');
  expect(await page.getByRole('alert').textContent()).toMatch(/http/);
  expect(errors).toEqual([]);
});

test.each([
  '<html><title>safe</title><script>document.title = "ran"</script>',
  '<svg xmlns="http://www.w3.org/2000/svg"><title>safe</title><script>document.title = "ran"</script></svg>',
])('a deposited script does not run: %s', async (content) => {
  const { path } = await ada.deposit({ file: file(content) });
  const { page } = await openPage();
  await page.goto(`${server.url}/api/v1/${path}/datastreams/OCTETS`);
  expect(await page.title()).toBe('safe');
});

test.each(['image/SVG+xml', 'video/any+xml', 'image/png,image/svg+xml'])(
  'nor does one whose type is declared as %s',
  async (mimeType) => {
    const { pid } = await ada.deposit({ title: 'Scripted' });
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg"><title>safe</title><script>document.title = "ran"</script></svg>';
    const path = `/fedora/objects/${pid}/datastreams/PIC`;
    ok(await ada.post(`${path}?${new URLSearchParams({ controlGroup: 'M', mimeType })}`, svg));
    const { page } = await openPage();
    // A type that the browser does not show is downloaded, which runs nothing either.
    await page
      .goto(`${server.url}${path}/content`)
      .catch((error) => expect(error.message).toMatch(/Download/));
    expect(await page.title()).not.toBe('ran');
  },
);

test('the API page lists the routes, and loads nothing from elsewhere', async () => {
  const { page, errors, requests } = await openPage();
  await page.goto(`${server.url}/api/v1/docs`);
  await page.getByText('Deposit an object').waitFor();
  expect([errors, requests.filter((url) => !url.startsWith(server.url) && !url.startsWith('data:'))]).toEqual(
    [[], []],
  );
});
