// A document that is being edited. Controls change only their own key of it, so all else is
// posted as it came. Changes outlast a reload until they are run or discarded.

import { recall, remember } from "../core/memory.js";
import { pointerTo, setAt, valueAt } from "../core/paths.js";

const MOST_UNDOS = 30;

export class Draft {
  /** Pointers of the fields that are in view although they are empty. */
  revealed = new Set();
  /** Pointers of the objects whose further fields are unfolded. */
  unfolded = new Set();
  /** A message for a section, by its pointer. */
  notices = new Map();
  /** What the service found wrong, each with a `pointer` and a `detail`. */
  faults = [];
  /** Studies that were set aside when another kind of run was chosen. */
  parked = {};
  /** The first row in view of each long table, by its pointer. */
  firstRows = new Map();
  /** Whether it is laid out as the steps of a task. */
  task = false;
  /** Whether its ground is carried on to the other tasks. */
  carries = false;
  /** Which case of a list is in the form. */
  caseIndex = 0;
  /** The editor's: draws the form again and moves the focus to a pointer. */
  redraw = () => {};
  /** The editor's: moves the focus to a pointer. */
  show = () => {};
  /** The editor's: called after every change. */
  onchange = () => {};
  #pending = new Set();
  #earlier = [];
  #lastEdited = null;

  constructor(address, original) {
    this.address = address;
    this.original = JSON.stringify(original);
    this.document = recall(`draft:${address}`) ?? JSON.parse(this.original);
  }

  get changed() {
    return JSON.stringify(this.document) !== this.original;
  }

  get canUndo() {
    return this.#earlier.length > 0;
  }

  get(path) {
    return valueAt(this.document, path);
  }

  /** A change that leaves the form's shape as it is. */
  set(path, value) {
    this.revealed.add(pointerTo(path));
    this.edit(path, () => setAt(this.document, path, value));
  }

  /** Makes a change to the value at a path. All typing in one field is one step to undo. */
  edit(path, change) {
    if (this.#lastEdited !== pointerTo(path)) this.#keepForUndo();
    this.#lastEdited = pointerTo(path);
    change();
    this.save();
  }

  /** A change that adds or removes parts. `change` takes the document. */
  reshape(change, focusPath) {
    this.#keepForUndo();
    this.notices.clear();
    change(this.document);
    this.#settle(focusPath);
  }

  /** Puts a value at a path, or the whole document at none, and draws the form again. */
  replace(path, value, focusPath = path) {
    this.reshape(
      (document) => (path.length ? setAt(document, path, value) : (this.document = value)),
      focusPath,
    );
  }

  undo() {
    this.document = JSON.parse(this.#earlier.pop());
    this.notices.clear();
    this.#settle();
  }

  discard() {
    this.revealed.clear();
    this.replace([], JSON.parse(this.original));
  }

  /** Shows a message in the section at a path. */
  tell(path, message, focusPath = path) {
    this.notices.set(pointerTo(path), message);
    this.redraw(pointerTo(focusPath));
  }

  /** Whether the field at a path has a value or a fault, or was asked for. */
  wants(path) {
    const pointer = pointerTo(path);
    return (
      this.get(path) != null ||
      this.revealed.has(pointer) ||
      this.faults.some((fault) => `${fault.pointer}/`.startsWith(`${pointer}/`))
    );
  }

  /** Notes an upload, a promise of whether it went into the document. */
  expect(upload) {
    this.#pending.add(upload);
    upload.finally(() => this.#pending.delete(upload));
  }

  /** Whether each upload that is under way arrives. A run must not go ahead on what it was to replace. */
  async uploadsArrive() {
    return (await Promise.all(this.#pending)).every(Boolean);
  }

  save() {
    remember(`draft:${this.address}`, this.changed ? this.document : null);
    this.onchange();
  }

  forget() {
    remember(`draft:${this.address}`, null);
  }

  #keepForUndo() {
    this.#earlier = [...this.#earlier.slice(1 - MOST_UNDOS), JSON.stringify(this.document)];
  }

  #settle(focusPath) {
    this.#lastEdited = null;
    // Rows may have moved, so a fault's pointer may no longer name its field.
    this.faults = [];
    this.save();
    this.redraw(focusPath && pointerTo(focusPath));
  }
}

/** Opens a document that has no address of its own in the editor. */
export function handOver(document) {
  const id = Date.now().toString(36);
  remember(`handed:${id}`, document);
  location.hash = `#/drafts/${id}`;
}

export function handedOver(id) {
  return recall(`handed:${id}`);
}
