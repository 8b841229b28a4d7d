// The compiled screen: starting it, giving it time, and showing its frames.

import { Grid } from './grid.js';
import { unpack } from './links.js';

const IDLE = 100;

export const $ = (id) => document.getElementById(id);
/** Whether the page is inside another, whose focus, scrolling and history it must leave alone. */
export const isGuest = window !== top;
export const grid = new Grid($('screen'));
export let wasm, host, frame;

const module = await WebAssembly.compile(await unpack(PACKED.module));
/** The names and bytes of the files that were built into the page. */
export const builtIn = await Promise.all(
  PACKED.files.map(async ([name, bytes]) => [new TextDecoder().decode(await unpack(name)), await unpack(bytes)]),
);
const listeners = [];
let timer, nextBeat;
let spoken = [];

async function start() {
  host = null;
  wasm = bindings();
  await wasm({ module_or_path: module });
  clear();
}

/** Goes back to the first screen. */
export function clear() {
  host?.free();
  host = new wasm.Host(builtIn.map((file) => new wasm.SourceFile(...file)));
}

export const onFrame = (listener) => listeners.push(listener);

export function say(text, isBad = false) {
  Object.assign($('message'), { textContent: text, className: isBad ? 'error' : '' });
}

/** Does something to the host and shows the result. Returns the problem, if it fails. */
export function act(action) {
  if (!host) return { message: 'The debugger is starting; try again.' };
  try {
    action();
    frame = JSON.parse(host.frame(grid.columns, grid.rows));
  } catch (error) {
    if (typeof error === 'string') return JSON.parse(error);
    // The browser has stopped the module in mid-step, so its memory cannot be used again.
    const message = 'limit: this program needs more stack or memory than the browser gives; cesk in a terminal has more';
    start().then(() => act(() => say(message, true)));
    return { message };
  }
  show();
}

function show() {
  grid.draw(frame.rows);
  $('screen').ariaBusy = frame.isBusy;
  const news = frame.spoken?.filter((passage) => !spoken.includes(passage)) ?? [];
  if (news.length) $('spoken').textContent = news.join('. ').replace(/[─━│├└\s]+/g, ' ');
  spoken = frame.spoken ?? spoken;
  for (const file of frame.downloads) download(...file);

  clearTimeout(timer);
  nextBeat = frame.beat === null ? undefined : (nextBeat ?? performance.now() + frame.beat);
  const later = (delay, action) => (timer = setTimeout(act, delay, action));
  if (frame.isBusy) later(0, () => host.work());
  else if (nextBeat) later(nextBeat - performance.now(), () => ((nextBeat = undefined), host.beat()));
  else if (frame.awaitsIdle) later(IDLE, () => host.idle());
  for (const listener of listeners) listener();
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

await start();
