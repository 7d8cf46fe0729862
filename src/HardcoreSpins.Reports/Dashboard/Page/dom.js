// Everything reaches the page through these, as text and never as markup.

export const byId = id => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children.filter(child => child != null));
  return created;
}

export const pill = (text, kind = text) => (text ? element('span', { className: `pill ${kind}` }, text) : '');

export const pointLink = (key, text) => element('a', { href: `#point=${key}` }, text);

/** Replaces only the children that differ, so that a selection or a click in progress survives an update. */
export function patch(parent, children) {
  children.forEach((child, index) => {
    const old = parent.children[index];
    if (!old) parent.append(child);
    else if (old.isEqualNode(child)) return;
    else if (child.tagName === 'TR') patch(old, [...child.children]);
    else old.replaceWith(child);
  });
  while (parent.children.length > children.length) parent.lastElementChild.remove();
}

export const tile = (label, value, detail) =>
  element('div', {}, element('dt', {}, label), element('dd', {}, value ?? '–', detail && element('small', {}, detail)));
