// The document on show. The editor, the machine and the address all follow it.

import * as address from './address.js';
import { Editor } from './editor.js';
import { focusScreen, isOutsideScreen } from './input.js';
import { STARTERS } from './languages.js';
import { writeLink } from './links.js';
import { $, act, builtIn, clear, download, frame, grid, host, isGuest, onFrame, say, wasm } from './machine.js';

const LARGEST_FILE = 16 << 20;
/** The machine takes up the text when the typing has paused for this long. */
const PAUSE = 500;
const START = { stop: null, commands: [] };

const editor = new Editor($('text'), changed, stepIt);
const hasRoom = matchMedia('(min-width: 1000px)');
const fileOf = ({ name, text, bytes }) => new wasm.SourceFile(name, bytes ?? new TextEncoder().encode(text));
const warn = (text) => say(text, true);

/** The name and text as typed, and which example that is; `null` on the first screen. */
let shown = null;
/** The text that the machine has. It is older than the one on show while that cannot be read. */
let running = null;
let place = START;
/** By name, the drafts that could not be read when the user left them for an example. */
const drafts = new Map();
let typing, marking, lastKept;
/** Counts the documents, so that a link which is slow to unpack gives way to a later one. */
let turn = 0;

function keep() {
  const key = JSON.stringify(place);
  if (shown && (lastKept?.shown !== shown || lastKept.key !== key)) address.keep({ ...shown, ...place }, warn);
  lastKept = { shown, key };
}

function setShown(next) {
  shown = next;
  document.title = shown ? `${shown.name} · cesk` : 'cesk';
  $('welcome').hidden = Boolean(shown);
  $('edit').disabled = $('link').disabled = !shown;
}

function showEditor(isOpen) {
  $('editor').hidden = !isOpen;
  $('edit').ariaPressed = isOpen;
  document.body.classList.toggle('editing', isOpen);
}

function showRefusal(problem) {
  $('refusal').textContent = problem?.message ?? '';
  document.body.classList.toggle('refused', Boolean(problem));
  editor.mark(problem ? [problem] : JSON.parse(host?.problems() ?? '[]'));
}

/** Puts a document in the editor, which opens for a program of the user's own if there is room. */
function takeUp(file, problem) {
  clearTimeout(typing);
  typing = undefined;
  turn++;
  setShown(file);
  $('name').value = file?.name ?? '';
  editor.load(file?.name ?? '', file?.text ?? '');
  showRefusal(problem);
  showEditor(Boolean(problem || (file && !file.example && !/\.md$/i.test(file.name) && hasRoom.matches)));
}

const describe = (file) => ({ name: file.name(), text: file.text(), example: file.example() ?? null });

/** Opens a file in the current entry of the history. One that cannot be read opens in the editor, beside its error. */
function open(file, wanted = START) {
  const next = describe(file);
  [shown, running] = [null, null];
  say('');
  const problem = act(() => (host.open(file), host.go_to(wanted.stop, wanted.commands), host.work()));
  if (problem) act(clear);
  running = problem ? null : next.text;
  place = (!problem && frame.place) || wanted;
  takeUp(next, problem);
  keep();
}

/** Back then returns to what is on show. A guest adds to its host's history only to save the user's own text. */
function leave() {
  if (shown && running !== null && shown.text !== running) drafts.set(shown.name, { running, text: shown.text });
  if (!isGuest || (shown && !shown.example)) address.push();
}

function begin(file) {
  if (!host) return;
  leave();
  open(fileOf(file));
  if ($('refusal').textContent) editor.focus();
  else focusScreen();
}

onFrame(() => {
  if (frame.hasPicked) {
    leave();
    const picked = describe(host.document());
    const draft = drafts.get(picked.name);
    drafts.delete(picked.name);
    [running, place] = [picked.text, START];
    const isBack = draft?.running === running && !picked.example;
    takeUp(isBack ? { ...picked, text: draft.text } : picked);
    if (isBack) changed();
  }
  if (running !== null && frame.place) place = frame.place;
  keep();
  clearTimeout(marking);
  if (!$('editor').hidden) marking = setTimeout(() => typing || $('refusal').textContent || showRefusal(), PAUSE / 2);
});

// The editor

function changed() {
  const typed = { name: $('name').value.trim() || 'program', text: editor.text };
  setShown({ ...typed, example: null });
  keep();
  clearTimeout(typing);
  typing = setTimeout(apply, PAUSE);
}

function apply() {
  clearTimeout(typing);
  typing = undefined;
  // A link whose program had a slip in it is followed once that is mended.
  const wanted = running === null ? place : START;
  const problem = act(() => (host.edit(fileOf(shown)), host.go_to(wanted.stop, wanted.commands), host.work()));
  if (!problem) [running, place] = [shown.text, frame.place ?? place];
  showRefusal(problem);
  keep();
}

function stepIt() {
  if (typing) apply();
  if (!hasRoom.matches && $('refusal').textContent) return $('apply').focus();
  showEditor(hasRoom.matches);
  focusScreen();
}

$('name').oninput = () => (editor.rename($('name').value), changed());
$('apply').onclick = stepIt;
$('download').onclick = () => download(shown.name, shown.text);
$('close').onclick = () => (showEditor(false), focusScreen());
$('edit').onclick = () => {
  showEditor(true);
  if (!$('refusal').textContent) showRefusal();
  editor.focus();
};

// New programs, files and pasted text

for (const [title, name, text] of STARTERS) {
  const button = Object.assign(document.createElement('button'), { type: 'button', textContent: title });
  $('languages').querySelector('form').lastElementChild.before(button);
  button.onclick = () => {
    $('languages').close();
    begin({ name, text });
    $('edit').onclick();
  };
}
$('new').onclick = () => $('languages').showModal();

async function readFile(file) {
  if (file.size > LARGEST_FILE) return warn(`${file.name} is larger than 16 MiB.`);
  const bytes = await file.arrayBuffer().catch(() => warn(`${file.name} cannot be read.`));
  if (bytes) begin({ name: file.name, bytes: new Uint8Array(bytes) });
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
  if (isOutsideScreen(document.activeElement)) return;
  event.preventDefault();
  const text = event.clipboardData.getData('text');
  if (frame.isTyping) act(() => host.paste(text));
  else if (text.trim()) begin({ name: 'program', text });
};

// Links

$('link').onclick = async () => {
  try {
    const url = location.href.split('#')[0] + (await writeLink({ ...shown, ...place }));
    const isCopied = await navigator.clipboard?.writeText(url).then(() => true, () => false);
    say(isCopied ? 'The link is copied.' : isGuest ? url : 'The link is in the address bar; copy it from there.');
    // A guest's address cannot be seen, and its host may deny it the clipboard.
    if (!isCopied && isGuest) {
      $('message').prepend('Copy this link: ');
      return getSelection().setBaseAndExtent($('message'), 1, $('message'), 2);
    }
  } catch (error) {
    warn(`${error}`);
  }
  focusScreen();
};

function fileIn(link) {
  if (link.example === null) return fileOf(link);
  const own = builtIn.find(([name]) => [name, name.replace(/\.[^.]*$/, '')].includes(link.example));
  const file = own ? new wasm.SourceFile(...own) : wasm.SourceFile.find(link.example);
  if (!file) throw 'it names an example that this page does not have';
  return file;
}

async function follow() {
  const arrival = address.arrive();
  running = null;
  takeUp(null);
  const mine = turn;
  let refusal = '';
  try {
    const link = await arrival;
    if (mine !== turn) return;
    if (link) return open(fileIn(link), { stop: link.stop ?? null, commands: link.commands });
    if (builtIn.length === 1) return open(new wasm.SourceFile(...builtIn[0]));
  } catch (reason) {
    refusal = `This link cannot be opened: ${reason}.`;
  }
  if (mine === turn) act(() => (clear(), say(refusal, Boolean(refusal))));
}

document.body.classList.toggle('guest', isGuest);
onpopstate = follow;
await follow();
new ResizeObserver(() => $('screen').clientWidth && act(() => grid.measure())).observe($('screen'));
if (!isGuest) focusScreen();
