// The program's text, in CodeMirror.

import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { HighlightStyle, StreamLanguage, bracketMatching, indentOnInput, indentService, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

import { syntaxOf } from './languages.js';

const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: 'magenta' },
  { tag: tags.comment, class: 'dim' },
  { tag: tags.string, class: 'green' },
  { tag: tags.number, class: 'blue' },
]);

function token(stream, syntax) {
  if (stream.match(syntax.comment)) return 'comment';
  if (stream.match(/^"(\\.|[^"\\])*"/)) return 'string';
  if (stream.match(/^\d[\d.]*/)) return 'number';
  if (stream.match(syntax.word)) return syntax.keywords.has(stream.current().toLowerCase()) ? 'keyword' : null;
  stream.next();
  return null;
}

/** Inside the last bracket that is still open. */
function bracketIndent(before) {
  const open = [];
  for (const line of before.split('\n')) {
    for (const { 0: sign, index } of line.matchAll(/"(\\.|[^"\\])*"|#\\.|;.*|[()[\]]/g)) {
      if (sign === '(' || sign === '[') open.push(index + ('(['.includes(line[index + 1]) ? 1 : 2));
      else if (sign === ')' || sign === ']') open.pop();
    }
  }
  return open.at(-1) ?? 0;
}

function indent(context, at, syntax) {
  const line = context.lineAt(at);
  const before = context.state.sliceDoc(Math.max(0, line.from - 20_000), line.from);
  if (syntax.isBracketed) return bracketIndent(before);
  const previous = before.trimEnd().split('\n').pop();
  const levels = Boolean(syntax.opens?.test(previous)) - Boolean(syntax.closes?.test(line.text));
  return Math.max(0, context.countColumn(/^\s*/.exec(previous)[0]) + 2 * levels);
}

function language(name, text) {
  const syntax = syntaxOf(name, text);
  const languageData = syntax.closes ? { indentOnInput: new RegExp(`${syntax.closes.source}$`, 'i') } : {};
  return [
    StreamLanguage.define({ token: (stream) => token(stream, syntax), languageData }),
    indentService.of((context, at) => indent(context, at, syntax)),
  ];
}

export class Editor {
  #language = new Compartment();
  #view;
  #extensions;

  /** `leave` is for Ctrl-Enter and for Esc, as Tab indents. */
  constructor(parent, onChange, leave) {
    this.#view = new EditorView({ parent });
    this.#extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      indentOnInput(),
      syntaxHighlighting(COLOURS),
      keymap.of([...['Mod-Enter', 'Escape'].map((key) => ({ key, run: () => (leave(), true) })), ...defaultKeymap, ...historyKeymap, indentWithTab]),
      EditorView.contentAttributes.of({ 'aria-label': 'The program. Escape goes to the debugger.' }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
      // A file that is dropped is opened, not inserted.
      EditorView.domEventHandlers({ drop: (event) => event.dataTransfer.files.length > 0 }),
    ];
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  load(name, text) {
    const extensions = [this.#language.of(language(name, text)), this.#extensions];
    this.#view.setState(EditorState.create({ doc: text, extensions }));
  }

  rename(name) {
    this.#view.dispatch({ effects: this.#language.reconfigure(language(name, this.text)) });
  }

  focus() {
    this.#view.focus();
  }

  /** A problem's position counts characters, and the editor counts UTF-16 units. */
  mark(problems) {
    const { doc } = this.#view.state;
    const diagnostic = ({ cause, isWarning, position: [number, column, length] }) => {
      const line = doc.line(Math.min(number, doc.lines));
      const at = (count) => line.from + [...line.text].slice(0, count).join('').length;
      return { from: at(column - 1), to: at(column - 1 + length), message: cause, severity: isWarning ? 'warning' : 'error' };
    };
    this.#view.dispatch(setDiagnostics(this.#view.state, problems.filter((it) => it.position).map(diagnostic)));
  }
}
