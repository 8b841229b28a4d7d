// What the editor knows of each language: a first program, and enough to colour and indent it.

const words = (text) => new Set(text.split(/\s+/));

const WHILE = {
  comment: /^(\/\/.*|#.*|--\s.*)/,
  word: /^[\p{L}_][\p{L}\d_']*/u,
  keywords: words(`skip if then else elif elsif fi while do od done end endif endwhile begin for to downto repeat until break
    continue proc procedure fun function is local call return val res ref name var int let vec in read input write print output
    try catch throw raise abort assert assume and or not mod div true false par atomic protect await if0 do0 space`),
  opens: /(\b(do|then|else|begin|is|repeat|try|in)|[{([])\s*$/i,
  closes: /^\s*((end|od|fi|done|else|elif|elsif|until|catch|endif|endwhile)\b|[})\]])/i,
};
const SCHEME = {
  comment: /^;.*/,
  word: /^[^\s()[\]{}";'`,]+/,
  keywords: words(`define lambda λ let let* letrec if cond else case when unless begin set! and or quote do call/cc
    deffun defvar def block if0 while0`),
  isBracketed: true,
};
const LAMBDA = {
  comment: /^(--|\/\/|#).*/,
  word: /^(λ|\\|[\p{L}_][\p{L}\d_']*)/u,
  keywords: words('λ \\ lambda fn let in if0 then else'),
};
const LESSON = { comment: /^(```|~~~).*/, word: /^(#+ .*|[^\s`]+)/, keywords: { has: (word) => word.startsWith('#') } };

const BY_ENDING = { imp: WHILE, tip: WHILE, while: WHILE, json: WHILE, lam: LAMBDA, lambda: LAMBDA, lc: LAMBDA, md: LESSON };

export function syntaxOf(name, text) {
  const ending = name.split('.').pop().toLowerCase();
  if (Object.hasOwn(BY_ENDING, ending)) return BY_ENDING[ending];
  return name.includes('.') || /^\s*([(;]|#lang)/.test(text) ? SCHEME : WHILE;
}

/** A title, a file's name and its first text. */
export const STARTERS = [
  ['While', 'program.imp', 'n := 3;\nwhile n > 0 do\n  n := n - 1\nend\n'],
  ['While, as in CS 4400', 'program.while', 'let n = 3\ndo0 (n) {\n  n = n + -1\n}\nn\n'],
  ['Core', 'program.core', '((def x 1.0)\n (x = (x + x))\n x)\n'],
  ['Scheme', 'program.scm', '(define (square x)\n  (* x x))\n\n(square 3)\n'],
  ['SMoL', 'program.smol', '(deffun (square x)\n  (* x x))\n\n(square 3)\n'],
  ['The λ-calculus', 'program.lam', 'twice = \\f x. f (f x)\ntwice (\\n. n + 1) 0\n'],
  ['Markdown: a lesson', 'lesson.md', '# A lesson\n\n```imp\nx := 1;\ny := x + 1\n```\n\n## A stop\n\n```cesk\nuntil "y := x"\nask y after 1\n```\n\nWhat will `y` be?\n'],
];
