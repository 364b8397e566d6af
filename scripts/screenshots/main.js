// Makes the pictures in docs/images by following the guides, on a server of its own with generated material.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cleanUp, MAIN, startScrinium, temporaryFolder } from '../../bench/support.js';
import { book, TITLE } from './book.js';
import { launchBrowser, openPage, shoot } from './camera.js';
import { fedoraExport } from './fedora.js';
import { photos } from './pictures.js';

const NAME = 'Town Archive';
const PASSWORD = 'screenshots';

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) => page.getByRole('link', { name, exact: true }).first().click();
const field = (page, label) => page.getByLabel(label, { exact: true });
const see = (page, text) => page.getByText(text).first().waitFor();
const heading = (page, name) => page.getByRole('heading', { name, exact: true });
const choose = (page, name) => page.getByRole('radio', { name }).check();

async function pressAndAgree(page, name) {
  await press(page, name);
  await page.locator('dialog button[value=yes]').click();
}

function writeFolder(name, files) {
  const folder = join(temporaryFolder(), name);
  for (const [path, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

const chooseFiles = (page, pictures) =>
  page
    .getByLabel('Choose files')
    .setInputFiles(pictures.map(({ name, bytes }) => ({ name, buffer: bytes, mimeType: 'image/jpeg' })));

async function makeCollection(page, title, description) {
  await follow(page, 'Deposit');
  await choose(page, 'A collection');
  await field(page, 'Title').fill(title);
  await field(page, 'Description').fill(description);
  await pressAndAgree(page, 'Publish');
  await heading(page, title).waitFor();
  return page.url();
}

async function publishPhotos(page, pictures) {
  const collection = await makeCollection(
    page,
    'The estuary',
    'Mills, boats and bridges, from the hills to the sea.',
  );
  await follow(page, 'Deposit here');
  await chooseFiles(page, pictures);
  const fill = `Fill empty fields with what ${pictures.length} files say`;
  await see(page, fill);
  await shoot(page, 'deposit', { height: 1150, from: heading(page, 'Files') });
  await press(page, fill);
  await pressAndAgree(page, 'Publish');
  await see(page, `${pictures.length} published and open`);
  await page.goto(collection);
  await see(page, pictures[0].title);
  await shoot(page, 'collection', { height: 1030 });
}

async function makeGroup(admin, name, member) {
  await follow(admin, 'Admin');
  await follow(admin, 'Groups');
  await field(admin, 'Short name').fill(name);
  await press(admin, 'Make the group');
  const group = admin.getByRole('region', { name });
  await field(group, 'User name').fill(member);
  await press(group, 'Add to the group');
  await field(admin, `Remove ${member}`).waitFor();
}

async function setUpTeam(curator, student, pictures) {
  const collection = await makeCollection(
    curator,
    'Field course',
    'What students brought back from the coast.',
  );
  await follow(curator, 'Edit');
  await follow(curator, 'Team');
  for (const [at, [group, role]] of [
    ['staff', 'Curator'],
    ['students', 'Contributor'],
  ].entries()) {
    await press(curator, '+ Give someone a role');
    const row = curator.getByRole('group', { name: `Role ${at + 1}` });
    await field(row, 'Kind').selectOption('Group');
    await field(row, 'Name').fill(group);
    await field(row, 'Role').selectOption(role);
  }
  await press(curator, 'Save the roles');
  await see(curator, 'The roles are saved');
  await field(curator, 'A curator reviews each deposit before it is published').check();
  await field(curator, 'Agreement (optional)').fill(
    'This is my own work. The archive may keep it and show it.',
  );
  await press(curator, 'Save review and agreement');
  await see(curator, 'Deposits wait for a curator’s review');
  await curator.reload();
  await see(curator, 'Save review and agreement');
  await shoot(curator, 'team', { height: 1290, from: curator.getByText(/^Edit o:/) });

  await student.goto(collection);
  await follow(student, 'Deposit here');
  await chooseFiles(student, pictures);
  await press(student, `Fill empty fields with what ${pictures.length} files say`);
  await field(student, 'I agree to these terms').check();
  await pressAndAgree(student, 'Submit for review');
  await see(student, `${pictures.length} waiting for review`);
  await curator.reload();
  await follow(curator, `Reviews ${pictures.length}`);
  await field(curator, `Choose ${pictures[0].title}`).check();
  await shoot(curator, 'reviews', { height: 860 });
}

async function takeInBook(curator, visitor) {
  await follow(curator, 'Deposit');
  await curator.getByLabel('Choose a folder').setInputFiles(writeFolder('tide-mill', await book()));
  await see(curator, 'Nothing stands in the way');
  await shoot(curator, 'delivery', { height: 880, from: heading(curator, 'Files') });
  await pressAndAgree(curator, 'Publish');
  await heading(curator, TITLE).waitFor();

  const address = new URL(curator.url());
  const search = `${address.origin}/api/v1/objects/${/o:\d+/.exec(address.pathname)}/search?q=sluice`;
  // The text is indexed in the background.
  while ((await (await fetch(search)).json()).total < 4) await visitor.waitForTimeout(500);
  await visitor.goto(`${address}?q=sluice`);
  await see(visitor, 'Hit 1 of 4');
  await press(visitor, 'Two pages');
  await visitor.locator('.hit.current').waitFor();
  await shoot(visitor, 'reader');
}

async function checkFixity(admin) {
  await follow(admin, 'Admin');
  await follow(admin, 'Preservation');
  await press(admin, 'Check everything now');
  await see(admin, 'The audit is running.');
  await see(admin, 'No check is due.');
  await shoot(admin, 'audit', { height: 720 });
}

async function proveMigration(page, pictures) {
  const source = writeFolder('export', fedoraExport(pictures));
  const cwd = temporaryFolder();
  const env = { PATH: process.env.PATH, SCRINIUM_NAME: NAME };
  for (const command of ['import', 'prove'])
    execFileSync(process.execPath, [join(process.cwd(), MAIN), command, source, '--source', 'old-site'], {
      cwd,
      env,
    });
  // The report names its folders, which here are temporary ones with random names.
  const report = readFileSync(join(cwd, 'proof.html'), 'utf8');
  await page.goto('about:blank');
  await page.setContent(report.replaceAll(dirname(source), '/srv/fedora').replaceAll(cwd, '/srv/scrinium'));
  await shoot(page, 'proof', { height: 735 });
}

const browser = await launchBrowser();
try {
  const { url, api } = await startScrinium({ SCRINIUM_NAME: NAME });
  const signedIn = async (username, account) => {
    await api('POST', 'users', { username, password: PASSWORD, ...account });
    const page = await openPage(browser);
    await page.request.post(`${url}/api/v1/session`, { data: { username, password: PASSWORD } });
    await page.goto(url);
    return page;
  };
  const admin = await signedIn('operator', { admin: true });
  const curator = await signedIn('curator');
  const student = await signedIn('student', { may: 'submit' });
  const visitor = await openPage(browser);
  const pictures = await photos();

  await publishPhotos(curator, pictures);
  await makeGroup(admin, 'staff', 'curator');
  await makeGroup(admin, 'students', 'student');
  await setUpTeam(curator, student, pictures.slice(2, 5));
  await takeInBook(curator, visitor);
  await checkFixity(admin);
  await proveMigration(visitor, pictures);
} finally {
  await browser.close();
  await cleanUp();
}
