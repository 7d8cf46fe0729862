// Builds and updates elements. What the server sends enters them as text, never as markup. The module has no state.

export const byId = id => document.getElementById(id);

/** A new element. Children that are null or undefined are left out. */
export function element(tag, properties = {}, ...children) {
  const created = document.createElement(tag);
  Object.assign(created, properties);
  created.append(...children.filter(child => child != null));
  return created;
}

/** A word on a coloured ground, or nothing if there is no text. The kind is the CSS class that chooses the colour. */
export function pill(text, kind = text) {
  return text ? element('span', { className: `pill ${kind}` }, text) : '';
}

/** A box with a label, a large value, and perhaps a detail in small print. */
export function tile(label, value, detail) {
  const smallPrint = detail ? element('small', {}, detail) : null;
  return element('div', {}, element('dt', {}, label), element('dd', {}, value ?? '–', smallPrint));
}

/** The address of a point's own view. */
export const pointAddress = key => `#point=${key}`;

export const pointLink = (key, text) => element('a', { href: pointAddress(key) }, text);

/** Replaces only the children that differ, so that a selection or a click in progress survives an update. */
export function updateChildren(parent, children) {
  for (const [index, child] of children.entries()) {
    const old = parent.children[index];
    if (old?.isEqualNode(child)) continue;

    if (!old) parent.append(child);
    else if (child.tagName === 'TR') updateChildren(old, [...child.children]);
    else old.replaceWith(child);
  }
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}
