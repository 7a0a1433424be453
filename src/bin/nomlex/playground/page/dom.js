// Small helpers for the document and its events.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  children.forEach((child) => made.append(child));
  return made;
}

/**
 * The key that is pressed with Ctrl or Command, in lower case, or else "".
 * @param {KeyboardEvent} event
 * @returns {string}
 */
export function shortcutOf({ ctrlKey, metaKey, altKey, key, code }) {
  if (!(ctrlKey || metaKey) || altKey) return "";
  // On a layout of another script, shortcuts are where they are on a US keyboard.
  const isLatin = /^[\p{ASCII}\p{Script=Latin}]+$/u.test(key);
  return (isLatin ? key : code.replace(/^Key/, "")).toLowerCase();
}
