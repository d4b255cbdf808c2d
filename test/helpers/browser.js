// Debian's browsers, and what a reader does in them.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(existsSync);

/** Each is the program that CHROMIUM or FIREFOX names, or else the one on the PATH. Firefox prefers dark pages. */
export const BROWSERS = {
  Chromium: () => puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? onPath('chromium'),
    // Its sandbox does not start for root.
    args: ['--no-sandbox', '--disable-gpu', '--disable-quic', '--disable-component-update'],
    ignoreDefaultArgs: ['--hide-scrollbars'],
  }),
  Firefox: () => puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX ?? onPath('firefox-esr'),
    extraPrefsFirefox: { 'layout.css.prefers-color-scheme.content-override': 0 },
  }),
};

export const texts = (page, selector) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
export const textOf = async (page, selector) => (await texts(page, selector))[0];

/** Where each element lies in the window. */
export const boxes = (page, selector) =>
  page.$$eval(selector, (all) => all.map((element) => element.getBoundingClientRect().toJSON()));

/** Clicks where the element at this place among the matches is drawn, whichever element then gets the click. */
export async function clickOver(page, selector, place = 0) {
  await page.$$eval(selector, (all, at) => all[at].scrollIntoView({ block: 'center' }), place);
  const { x, y, width, height } = (await boxes(page, selector))[place];
  await page.mouse.click(Math.round(x + width / 2), Math.round(y + height / 2));
}

/** Replaces a field's text all at once, as pasting does. */
export function paste(page, name, text) {
  return page.$eval(`[name=${name}]`, (field, pasted) => {
    field.focus();
    field.select();
    field.ownerDocument.execCommand(pasted ? 'insertText' : 'delete', false, pasted);
  }, text);
}

/** Chooses the first option of a menu that starts with the text. */
export async function choose(page, name, text) {
  const value = await page.$$eval(`[name=${name}] option`,
    (options, start) => options.find(({ textContent }) => textContent.startsWith(start)).value, text);
  await page.select(`[name=${name}]`, value);
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The texts whose contrast with their ground is under WCAG 2's 4.5:1. Controls that are disabled are exempt. */
export function faintTexts(page) {
  return page.$eval('body', (body) => {
    const { defaultView: { getComputedStyle } } = body.ownerDocument;
    const canvas = body.ownerDocument.createElement('canvas').getContext('2d', { willReadFrequently: true });
    const grounds = (element) =>
      (element ? [...grounds(element.parentElement), getComputedStyle(element).backgroundColor] : []);
    function luminance(colours) {
      for (const colour of colours) Object.assign(canvas, { fillStyle: colour }).fillRect(0, 0, 1, 1);
      const [red, green, blue] = Array.from(canvas.getImageData(0, 0, 1, 1).data, (byte) => byte / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    }
    const hasText = ({ childNodes }) => [...childNodes].some(({ nodeValue }) => nodeValue?.trim());
    return [...body.querySelectorAll(':not(script, svg *, [aria-disabled=true])')]
      .filter((element) => element.checkVisibility() && hasText(element))
      .filter((element) => {
        const pair = [luminance(grounds(element)), luminance([getComputedStyle(element).color])];
        return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05) < 4.5;
      })
      .map(({ className, textContent }) => `${className}: ${textContent}`);
  });
}
