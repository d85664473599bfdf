// The editor of a model file, which shows a fault under the line that it is in.

import { StreamLanguage } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { EditorState, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, keymap } from "@codemirror/view";
import { basicSetup } from "codemirror";

class Message extends WidgetType {
  constructor(text) {
    super();
    this.text = text;
  }

  toDOM() {
    const box = document.createElement("div");
    box.className = "fault";
    box.role = "alert";
    box.textContent = this.text;
    return box;
  }
}

const setFault = StateEffect.define();
const underline = Decoration.mark({
  class: "at-fault",
  attributes: { style: "text-decoration: underline wavy #c01818" },
});

function marks(doc, { message, span }) {
  const [from, to] = span.map((place) => Math.min(place, doc.length));
  const below = Decoration.widget({ widget: new Message(message), block: true, side: 1 });
  const found = [below.range(doc.lineAt(to).to)];
  return Decoration.set(from < to ? [underline.range(from, to), ...found] : found, true);
}

const faults = StateField.define({
  create: () => Decoration.none,
  update(shown, change) {
    const effect = change.effects.find((each) => each.is(setFault));
    if (!effect) return shown.map(change.changes);
    return effect.value ? marks(change.newDoc, effect.value) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  constructor(parent, onEdit, onSubmit) {
    this.extensions = [
      basicSetup,
      StreamLanguage.define(toml),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The model file" }),
      EditorView.updateListener.of((update) => update.docChanged && onEdit()),
      Prec.highest(keymap.of([{ key: "Mod-Enter", run: () => (onSubmit(), true) }])),
      faults,
    ];
    this.view = new EditorView({ parent });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  // This is no edit, and Undo does not reach back past it.
  open(doc) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  showFault(fault) {
    this.view.dispatch({ effects: setFault.of(fault) });
  }
}
