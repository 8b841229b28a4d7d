// Connects the page to the compiled screen: time, keys, the pointer, files and links.

const $ = (id) => document.getElementById(id);
const bytesOf = (text) => new TextEncoder().encode(text);
const IDLE = 100;
const LARGEST_FILE = 16 << 20;

const module = await WebAssembly.compile(await unpack(PACKED.module));
const builtIn = await Promise.all(
  PACKED.files.map(async ([name, bytes]) => [new TextDecoder().decode(await unpack(name)), await unpack(bytes)]),
);
const grid = new Grid($('screen'));
let wasm, host, frame, timer, nextBeat;
/** The text in the editor has not been taken up, so it must not be replaced. */
let hasDraft = false;

async function start() {
  host = null;
  wasm = bindings();
  await wasm({ module_or_path: module });
  host = new wasm.Host(builtIn.map((file) => new wasm.SourceFile(...file)));
}

function say(text, isBad = false) {
  Object.assign($('message'), { textContent: text, className: isBad ? 'error' : '' });
}

/** Does something to the host and shows the result. Returns why it failed, if it did. */
function act(action) {
  if (!host) return 'The debugger is starting; try again.';
  try {
    action();
    show();
  } catch (error) {
    if (typeof error === 'string') return error;
    // The browser has stopped the module in mid-step, so its memory cannot be used again.
    const cause = 'limit: this program needs more stack or memory than the browser gives; cesk in a terminal has more';
    start().then(() => act(() => say(cause, true)));
    return cause;
  }
}

function show() {
  frame = JSON.parse(host.frame(grid.columns, grid.rows));
  const changed = grid.draw(frame.rows);
  $('screen').ariaBusy = frame.isBusy;
  // The rows without borders are the step's number and sentences, and a lesson's text.
  const news = changed.filter((row) => !/[│┃┐┓┘┛]/.test(row)).join(' ').replace(/[─━├┤●\s]+/g, ' ');
  if (!frame.isBusy && news.trim()) $('spoken').textContent = news;
  for (const file of frame.downloads) download(...file);
  if (frame.hasQuit) document.querySelector('nav button').focus();
  if (!frame.isTyping && document.activeElement === $('keyboard')) $('screen').focus();

  clearTimeout(timer);
  nextBeat = frame.beat === null ? undefined : (nextBeat ?? performance.now() + frame.beat);
  const later = (delay, action) => (timer = setTimeout(act, delay, action));
  if (frame.isBusy) later(0, () => host.work());
  else if (nextBeat) later(nextBeat - performance.now(), () => ((nextBeat = undefined), host.beat()));
  else if (frame.awaitsIdle) later(IDLE, () => host.idle());
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Keys and the pointer

function press(key, hasControl = false, hasAlt = false) {
  let isTaken = false;
  act(() => (isTaken = host.key(key, hasControl, hasAlt)));
  if (isTaken && host) say('');
  return isTaken;
}

document.addEventListener('keydown', (event) => {
  const isForButtons = event.target.closest('nav') && ['Tab', 'Enter', ' '].includes(event.key);
  if ($('editor').open || isForButtons || event.metaKey || event.isComposing) return;
  const key = event.key === 'Tab' && event.shiftKey ? 'BackTab' : event.key;
  if (press(key, event.ctrlKey, event.altKey)) event.preventDefault();
});

// A phone shows its keyboard only for a field, and may send text with no key.
const offerKeyboard = () => $(frame?.isTyping ? 'keyboard' : 'screen').focus({ preventScroll: true });
const takeTyped = (event) => {
  if (event.isComposing) return;
  for (const key of $('keyboard').value) press(key);
  $('keyboard').value = '';
};
$('keyboard').addEventListener('input', takeTyped);
$('keyboard').addEventListener('compositionend', takeTyped);

for (const button of document.querySelectorAll('[data-key]')) {
  button.onclick = (event) => {
    press(button.dataset.key);
    // A button that was pressed from the keyboard keeps the focus.
    if (event.detail > 0) offerKeyboard();
  };
}

const point = (what, event) => act(() => host.mouse(what, ...grid.place(event)));
// On the top row the pointer drags the timeline. Elsewhere it selects text, or clicks.
$('screen').onpointerdown = (event) => {
  if (grid.place(event)[1] > 0) return;
  event.preventDefault();
  $('screen').setPointerCapture(event.pointerId);
  point('down', event);
};
$('screen').onpointermove = (event) => void ($('screen').hasPointerCapture(event.pointerId) && point('drag', event));
$('screen').onlostpointercapture = (event) => void point('up', event);
$('screen').onclick = (event) => {
  if (grid.place(event)[1] === 0 || !getSelection().isCollapsed) return;
  point('down', event);
  offerKeyboard();
};
let wheeled = 0;
$('screen').onwheel = (event) => {
  if (event.ctrlKey) return;
  event.preventDefault();
  // A touchpad sends many small movements.
  wheeled += event.deltaMode ? event.deltaY * 40 : event.deltaY;
  if (Math.abs(wheeled) < 40) return;
  point(wheeled > 0 ? 'wheel-down' : 'wheel-up', event);
  wheeled = 0;
};
new ResizeObserver(() => act(() => grid.measure())).observe($('screen'));

// Files and the editor

function edit(name, text, refusal = '') {
  [$('name').value, $('text').value, $('refusal').textContent] = [name, text, refusal];
  if (!$('editor').open) $('editor').showModal();
  $('text').focus();
}

/** A file that cannot be read opens in the editor, beside its error. */
function openFile(name, bytes) {
  const refusal = act(() => host.open(new wasm.SourceFile(name, bytes)));
  hasDraft = Boolean(refusal);
  say('');
  if (refusal) edit(name, host ? new wasm.SourceFile(name, bytes).text() : new TextDecoder().decode(bytes), refusal);
  else $('screen').focus();
  return !refusal;
}

async function readFile(file) {
  if (file.size > LARGEST_FILE) return say(`${file.name} is larger than 16 MiB.`, true);
  const bytes = await file.arrayBuffer().catch(() => say(`${file.name} cannot be read.`, true));
  if (bytes) openFile(file.name, new Uint8Array(bytes));
}

function apply() {
  const refusal = act(() => host.edit(new wasm.SourceFile($('name').value.trim() || 'program', bytesOf($('text').value))));
  $('refusal').textContent = refusal ?? '';
  hasDraft = Boolean(refusal);
  if (!refusal) $('editor').close();
}

$('open').onclick = () => $('file').click();
$('file').onchange = () => $('file').files[0] && readFile($('file').files[0]).then(() => ($('file').value = ''));
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  readFile(event.dataTransfer.files[0]);
};
document.onpaste = (event) => {
  if ($('editor').open) return;
  event.preventDefault();
  const text = event.clipboardData.getData('text');
  if (frame.isTyping) act(() => host.paste(text));
  else if (text.trim()) edit('program', text), (hasDraft = true);
};
$('edit').onclick = () => {
  const { name, text } = hasDraft ? { name: $('name').value, text: $('text').value } : JSON.parse(host.place());
  edit(name, text, hasDraft ? $('refusal').textContent : '');
};
$('editor').oninput = () => (hasDraft = true);
$('editor').onkeydown = (event) => {
  if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  apply();
};
$('editor').onclose = () => $('screen').focus();
$('apply').onclick = apply;
$('download').onclick = () => download($('name').value, $('text').value);
$('close').onclick = () => $('editor').close();

// Links

$('link').onclick = async () => {
  try {
    const url = new URL(await writeLink(JSON.parse(host.place())), location.href).href;
    history.replaceState(null, '', url);
    const isCopied = await navigator.clipboard?.writeText(url).then(() => true, () => false);
    say(isCopied ? 'The link is copied.' : 'The link is in the address bar; copy it from there.');
  } catch (error) {
    say(`${error}`, true);
  }
  $('screen').focus();
};

async function follow() {
  try {
    const { example, name, bytes, stop, commands } = await readLink(location.hash);
    $('editor').close();
    say('');
    const file = builtIn.find(([own]) => [own, own.replace(/\.[^.]*$/, '')].includes(example));
    if (example === null || file) {
      if (!openFile(...(file ?? [name, bytes]))) return;
    } else {
      const refusal = act(() => host.open(wasm.SourceFile.example(example)));
      if (refusal) throw refusal;
    }
    act(() => (host.go_to(stop, commands), host.work()));
  } catch (reason) {
    say(`This link cannot be opened: ${reason}.`, true);
  }
}

await start();
say('');
act(() => grid.measure());
$('screen').focus();
onhashchange = () => location.hash && follow();
if (location.hash) await follow();
else if (builtIn.length === 1) openFile(...builtIn[0]);
