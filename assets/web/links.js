// Links are stored data: docs/web.md has their format, and every later page must read this one.

const LINK_VERSION = 1;
const LONGEST_LINK = 100_000;
const LARGEST_LINKED_FILE = 1 << 20;

/** Throws a RangeError as soon as there are more than `most` bytes. */
export async function unpack(base64, most = Infinity) {
  const binary = atob(base64.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = Uint8Array.from(binary, (c) => c.charCodeAt(0));
  let size = 0;
  const bound = new TransformStream({
    transform(chunk, out) {
      size += chunk.length;
      if (size > most) out.terminate();
      else out.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')).pipeThrough(bound);
  const whole = await new Response(stream).arrayBuffer();
  if (size > most) throw new RangeError();
  return new Uint8Array(whole);
}

async function pack(blob) {
  const packed = await new Response(blob.stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The program comes last, so that its checksum shows a link that has been cut short. */
export async function writeLink({ example, name, text, stop, commands }) {
  const fields = new URLSearchParams({ v: LINK_VERSION, ...(example ? { example } : { name }) });
  if (stop !== null) fields.append('stop', stop + 1);
  for (const command of commands) {
    const step = /^goto (\d+)$/.exec(command);
    fields.append(...(step ? ['step', step[1]] : ['do', command]));
  }
  const file = new Blob([text]);
  if (!example && file.size <= LARGEST_LINKED_FILE) fields.append('text', await pack(file));
  if (file.size > LARGEST_LINKED_FILE || `${fields}`.length > LONGEST_LINK) {
    throw 'This program is too long for a link. Send its file instead: the editor has Download.';
  }
  return `#${fields}`;
}

/** Throws the reason why it cannot be read. */
export async function readLink(fragment) {
  if (fragment.length > LONGEST_LINK + 1) throw 'it is longer than 100,000 characters';
  const fields = new URLSearchParams(fragment.slice(1));
  const number = (key, text) => {
    if (!/^\d{1,20}$/.test(text)) throw `it is damaged: its ${key} is not a number`;
    return text;
  };
  const version = Number(number('version', fields.get('v') ?? '1'));
  if (version !== LINK_VERSION) throw `it has format ${version}, and this page reads format ${LINK_VERSION}`;

  const link = { example: fields.get('example'), name: fields.get('name'), commands: [] };
  for (const [key, value] of fields) {
    if (key === 'stop') link.stop = Math.min(Math.max(number(key, value), 1), 1e9) - 1;
    if (key === 'step') link.commands.push(`goto ${number(key, value)}`);
    if (key === 'do') link.commands.push(value);
  }
  if (link.example !== null) return link;
  if (link.name === null || !fields.has('text')) throw 'it is damaged: it has no program';
  try {
    return { ...link, bytes: await unpack(fields.get('text'), LARGEST_LINKED_FILE) };
  } catch (error) {
    throw error instanceof RangeError ? 'its program is larger than 1 MiB' : 'it is damaged, or was cut short';
  }
}
