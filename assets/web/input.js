// Keys, buttons and the pointer, and where the focus goes.

import { $, act, frame, grid, host, isGuest, onFrame, say } from './machine.js';

/** The screen scrolls this many rows at a time. */
const NOTCH = 3;

/** A phone shows its keyboard only for a field, and composed text needs one too. */
export const focusScreen = () => $(frame?.isTyping ? 'keyboard' : 'screen').focus({ preventScroll: true });
export const isOutsideScreen = (element) => Boolean(element.closest?.('#editor, dialog'));

let wasTyping = false;
onFrame(() => {
  const focused = document.activeElement;
  const isOurs = (!isGuest || document.hasFocus()) && !isOutsideScreen(focused);
  if (frame.isTyping ? isOurs && !wasTyping : focused === $('keyboard')) focusScreen();
  wasTyping = frame.isTyping;
  if (frame.hasQuit) document.querySelector('nav button').focus({ preventScroll: true });

  $('escape').textContent = frame.isBusy || frame.beat !== null ? 'Stop' : frame.isTyping ? 'Cancel' : 'Close';
  $('enter').textContent = frame.isTyping ? 'Submit' : 'Open row';
  $('timeline').hidden = !frame.timeline;
  if (frame.timeline && !frame.isBusy) Object.assign($('timeline'), { max: frame.timeline[1], value: frame.timeline[0] });
});
$('timeline').oninput = () => act(() => host.seek($('timeline').valueAsNumber));

// Keys

function press(key, hasControl = false, hasAlt = false) {
  let isTaken = false;
  act(() => (isTaken = host.key(key, hasControl, hasAlt)));
  if (isTaken && host) say('');
  return isTaken;
}

document.addEventListener('keydown', (event) => {
  const isForButtons = event.target.closest('nav') && ['Tab', 'Enter', ' '].includes(event.key);
  if (isOutsideScreen(event.target) || isForButtons || event.metaKey || event.isComposing || event.keyCode === 229) return;
  const key = event.key === 'Tab' && event.shiftKey ? 'BackTab' : event.key;
  if (press(key, event.ctrlKey, event.altKey)) event.preventDefault();
});

// A phone, a dead key or an input method sends text with no key.
const takeTyped = (event) => {
  if (event.isComposing) return;
  const text = $('keyboard').value;
  $('keyboard').value = '';
  for (const key of text) press(key);
};
$('keyboard').addEventListener('input', takeTyped);
$('keyboard').addEventListener('compositionend', takeTyped);
$('keyboard').addEventListener('beforeinput', (event) => {
  if (event.inputType === 'deleteContentBackward' && !$('keyboard').value) press('Backspace');
});

for (const button of document.querySelectorAll('[data-key], [data-action]')) {
  button.onclick = (event) => {
    say('');
    if (button.dataset.key) press(button.dataset.key);
    else act(() => host.button(button.dataset.action));
    // A button that was pressed from the keyboard keeps the focus.
    if (event.detail > 0) focusScreen();
  };
}

// The pointer

const point = (what, event) => void act(() => host.mouse(what, ...grid.place(event)));
let scrolled = 0;
let swipe = null;
let wasPicking = false;

/** Gathers small movements into notches of the wheel. */
function scroll(pixels, place, notch) {
  for (scrolled += pixels; Math.abs(scrolled) >= notch; scrolled -= Math.sign(scrolled) * notch) {
    point(scrolled > 0 ? 'wheel-down' : 'wheel-up', place);
  }
}

// On the top row the pointer drags the timeline. Elsewhere a finger scrolls, and a mouse selects text.
$('screen').onpointerdown = (event) => {
  swipe = event.pointerType === 'touch' && grid.place(event)[1] > 0 ? { start: event, y: event.clientY } : null;
  if (grid.place(event)[1] > 0) return;
  event.preventDefault();
  $('screen').setPointerCapture(event.pointerId);
  point('down', event);
};
$('screen').onpointermove = (event) => {
  if (swipe && event.pointerType === 'touch') {
    scroll(swipe.y - event.clientY, swipe.start, (frame.isPicking ? 1 : NOTCH) * grid.cell.height);
    swipe.y = event.clientY;
  } else if ($('screen').hasPointerCapture(event.pointerId)) point('drag', event);
};
$('screen').onlostpointercapture = (event) => point('up', event);
// A double click would select a word.
$('screen').onmousedown = (event) => void (event.detail > 1 && event.preventDefault());
$('screen').onclick = (event) => {
  if (grid.place(event)[1] === 0 || !getSelection().isCollapsed) return;
  // If the first click has left the picker, the second was not meant for what is there now.
  if (event.detail < 2) wasPicking = frame.isPicking;
  if (wasPicking === frame.isPicking) point(event.detail < 2 ? 'down' : 'again', event);
  focusScreen();
};
$('screen').onwheel = (event) => {
  if (event.ctrlKey || (isGuest && !document.hasFocus())) return;
  event.preventDefault();
  // A mouse sends a notch at a time, and a touchpad many small movements.
  scroll(Math.max(-40, Math.min(40, event.deltaMode ? event.deltaY * 40 : event.deltaY)), event, 40);
};

document.addEventListener('copy', (event) => {
  const cells = grid.selection();
  const text = cells && host?.copied(...cells);
  if (!text) return;
  event.clipboardData.setData('text/plain', text);
  event.preventDefault();
});
