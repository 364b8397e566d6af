const element = (id) => document.getElementById(id);
let csrfToken = '';

async function api(method, path, body) {
  const isForm = body instanceof FormData;
  const response = await fetch(`api/v1/${path}`, {
    method,
    headers: {
      'X-CSRF-Token': csrfToken,
      ...(!isForm && { 'Content-Type': 'application/json' }),
    },
    body: isForm ? body : JSON.stringify(body),
  });
  const answer = response.status === 204 ? {} : await response.json();
  if (response.status === 401) showSession({});
  if (!response.ok) throw new Error(answer.detail);
  return answer;
}

function showSession(session) {
  csrfToken = session.csrfToken ?? '';
  element('username').textContent = session.user?.username ?? '';
  element('sign-in').hidden = Boolean(session.user);
  element('account').hidden = element('deposit').hidden = !session.user;
  element('result').hidden = true;
}

function showObject({ pid, label, model, disseminators }) {
  const base = `api/v1/objects/${encodeURIComponent(pid)}`;
  const preview = element('preview');
  const thumbnail = `${base}/disseminators/THUMBNAIL`;
  // A picture that cannot be decoded still has an icon.
  preview.onerror = () => {
    preview.onerror = null;
    preview.src = thumbnail;
  };
  const isShown = disseminators.some(({ name }) => name === 'IMAGE_PRESENTATION');
  preview.src = isShown ? `${base}/disseminators/IMAGE_PRESENTATION?maxWidth=700&maxHeight=700` : thumbnail;
  preview.alt = label;
  element('label').textContent = label;
  element('facts').textContent = `${model}, deposited as ${pid}`;
  element('download').href = `${base}/datastreams/OCTETS?download`;
  element('result').hidden = false;
}

/** Runs an action with its button disabled, and shows what went wrong. */
async function attempt(button, action) {
  element('problem').textContent = '';
  if (button) button.disabled = true;
  try {
    await action();
  } catch (error) {
    element('problem').textContent = error.message;
  } finally {
    if (button) button.disabled = false;
  }
}

function onSubmit(id, action) {
  element(id).addEventListener('submit', (event) => {
    event.preventDefault();
    attempt(event.submitter, async () => {
      await action(new FormData(event.target));
      event.target.reset();
    });
  });
}

onSubmit('sign-in', async (form) => showSession(await api('POST', 'session', Object.fromEntries(form))));
onSubmit('deposit', async (form) => showObject(await api('POST', 'objects', form)));
element('sign-out').addEventListener('click', (event) =>
  attempt(event.target, async () => showSession(await api('DELETE', 'session'))),
);
attempt(undefined, async () => showSession(await api('GET', 'session')));
