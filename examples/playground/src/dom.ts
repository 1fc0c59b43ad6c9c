/** Finds and makes elements. Strings only ever become text nodes. */

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (element === null) throw new Error(`The page has no #${id}`);
  return element as T;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className !== "") element.className = className;
  element.append(...children.filter((child) => child !== ""));
  return element;
}

/** Sets an element's text, and hides it if there is none. */
export function showText(element: HTMLElement, text = ""): void {
  element.textContent = text;
  element.hidden = text === "";
}
