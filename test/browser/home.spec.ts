import { suiteBrowser } from '../harness/browser.js';
import { file } from '../harness/client.js';
import { markedPicture } from '../harness/samples.js';
import { passwordOf, suiteServer } from '../harness/server.js';

const { server, ada } = suiteServer();
const openPage = suiteBrowser();

async function signIn(page, password) {
  await page.getByLabel('User name').fill('ada');
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

test('a user signs in, deposits a picture and sees its preview', async () => {
  const { page, errors } = await openPage();
  await page.goto(server.url);
  await signIn(page, passwordOf('ada'));
  const name = 'Größe <img src=x onerror=alert(1)> "测试".jpg';
  const buffer = await markedPicture(400, 200).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  await page.getByLabel('File').setInputFiles({ name, mimeType: 'image/jpeg', buffer });
  await page.getByRole('button', { name: 'Deposit' }).click();

  await page.getByText(name).waitFor();
  const size = await page
    .locator('#preview')
    .evaluate((image) => image.decode().then(() => [image.naturalWidth, image.naturalHeight]));
  expect(size).toEqual([200, 400]);
  expect((await ada.get('objects/o:1')).body.datastreams[0].filename).toBe(name);

  await page.reload();
  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByLabel('Password').waitFor();
  expect(errors).toEqual([]);
});

test('a wrong password is explained', async () => {
  const { page } = await openPage();
  await page.goto(server.url);
  await signIn(page, 'wrong');
  expect(await page.getByRole('alert').filter({ hasText: /./ }).textContent()).toMatch(/password is wrong/);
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

test('the API page lists the routes, and loads nothing from elsewhere', async () => {
  const { page, errors, requests } = await openPage();
  await page.goto(`${server.url}/api/v1/docs`);
  await page.getByText('Deposit an object').waitFor();
  expect([errors, requests.filter((url) => !url.startsWith(server.url) && !url.startsWith('data:'))]).toEqual(
    [[], []],
  );
});
