// SPDX-License-Identifier: GPL-2.0
// Finding and making elements. Text only ever becomes text nodes.

/** @param {string} id */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} */
export function make(tag, className, ...children) {
    const node = document.createElement(tag);
    node.className = className;
    node.append(...children);
    return node;
}

/** @type {(label: string, title: string, action: () => void) => HTMLElement} */
export function makeButton(label, title, action) {
    return Object.assign(make("button", "", label), {title, onclick: action});
}
