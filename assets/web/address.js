// The browser's address and history. Each document that the user opens is one entry, which always
// has its text and its place: in the address or, until it is there, in the tab's own storage.

import { readLink, writeLink } from './links.js';

/** Browsers refuse more than about three changes of address a second. */
const DELAY = 350;

const drafts = new Map();
let entry, timer;
/** What the current entry holds, if its address does not say so yet. */
let unwritten = null;

/** A sandboxed frame may have neither storage nor a history of its own. */
function attempt(action) {
  try {
    return action() ?? true;
  } catch {
    return false;
  }
}

const newEntry = () => `cesk ${Date.now()} ${Math.random()}`;

function store() {
  if (!unwritten) return true;
  drafts.set(entry, unwritten);
  return attempt(() => sessionStorage.setItem(entry, JSON.stringify(unwritten)));
}
addEventListener('pagehide', store);

async function write(warn) {
  timer = undefined;
  const link = unwritten;
  if (!link) return;
  const fragment = await writeLink(link).catch(() => '#');
  if (link !== unwritten) return;
  const isWritten = attempt(() => history.replaceState({ entry }, '', fragment));
  if (isWritten && fragment !== '#') {
    unwritten = null;
    drafts.delete(entry);
    attempt(() => sessionStorage.removeItem(entry));
  } else if (!store()) warn('This browser cannot keep the program over a reload; the editor has Download.');
}

/** Puts a link in the current entry. */
export function keep(link, warn) {
  unwritten = link;
  timer ??= setTimeout(write, DELAY, warn);
}

/** Moves on to a new entry, so that Back returns to this one. */
export function push() {
  store();
  [entry, unwritten] = [newEntry(), null];
  attempt(() => history.pushState({ entry }, '', '#'));
}

/** What the entry that the browser has come to holds, if anything. Throws why that cannot be read. */
export async function arrive() {
  store();
  [entry, unwritten] = [history.state?.entry ?? newEntry(), null];
  attempt(() => history.replaceState({ entry }, ''));
  const draft = drafts.get(entry) ?? attempt(() => JSON.parse(sessionStorage.getItem(entry)) ?? false);
  return draft || (location.hash ? readLink(location.hash) : null);
}
