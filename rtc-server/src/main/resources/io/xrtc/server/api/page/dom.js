// Builds elements. Every string becomes a text node, so no text from a peer or the config is ever read as markup.

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** Escapes, as the log does, the characters that would hide or reorder text. */
function printable(text) {
  const escaped = (each) => `\\u${each.codePointAt(0).toString(16).padStart(4, '0')}`;
  return String(text).replace(INVISIBLE, (each) => (each === '\n' ? '\\n' : escaped(each)));
}

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  const present = children.flat(Infinity).filter((child) => child || child === 0);
  element.append(...present.map((child) => (child instanceof Node ? child : printable(child))));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Returns the value of a class attribute, with the names whose conditions hold. */
export function classes(conditions) {
  return Object.keys(conditions).filter((name) => conditions[name]).join(' ');
}

/** Gives an element these children, and touches only what differs, so that focus and selected text outlive a refresh. */
export function show(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const value = focused?.value;
  patch(element, [...html('div', {}, ...children).childNodes]);
  if (focused && value && (!focused.isConnected || focused.value !== value)) {
    [...element.querySelectorAll('button')].find((button) => button.value === value)?.focus({preventScroll: true});
  }
}

function patch(parent, fresh) {
  [...parent.childNodes].slice(fresh.length).forEach((old) => old.remove());
  fresh.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.append(node);
    } else if (old instanceof Element && old.nodeName === node.nodeName) {
      copyAttributes(node, old);
      patch(old, [...node.childNodes]);
    } else if (!old.isEqualNode(node)) {
      old.replaceWith(node);
    }
  });
}

function copyAttributes(from, to) {
  to.getAttributeNames().filter((name) => !from.hasAttribute(name)).forEach((name) => to.removeAttribute(name));
  for (const {name, value} of from.attributes) {
    if (name === 'style') {
      to.style.cssText = value; // The content security policy forbids the attribute, but not the property.
    } else if (to.getAttribute(name) !== value) {
      to.setAttribute(name, value);
    }
  }
}
