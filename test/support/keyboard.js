// Real keys and clicks on an X screen. They reach native menus and dialogs, which Playwright's do not.
import { execFileSync, spawnSync } from 'node:child_process';
import { expect } from '@playwright/test';
import { hasVirtualScreen, isInstalled } from './electron.js';

export const hasRealKeyboard = process.env.CI === 'true' || (hasVirtualScreen && isInstalled('xdotool'));

export function realKeyboard(screenEnv) {
  const options = { env: { ...process.env, ...screenEnv }, encoding: 'utf8' };
  const xdotool = (...args) => execFileSync('xdotool', args, options);
  const windowsCalled = (title) =>
    spawnSync('xdotool', ['search', '--onlyvisible', '--name', title], options).stdout.split('\n').filter(Boolean);
  return {
    /** Waits for a window whose title matches, and gives it the keys. There is no window manager to do so. */
    async focus(title) {
      await expect.poll(() => windowsCalled(title).length, `a window called ${title}`).toBeGreaterThan(0);
      const [id] = windowsCalled(title);
      xdotool('mousemove', '--window', id, '4', '60', 'windowfocus', '--sync', id);
    },
    gone: (title) => expect.poll(() => windowsCalled(title), `no window called ${title}`).toEqual([]),
    /** Presses until the window is gone, since GTK takes no key for a button while it is still completing a name. */
    async closeWith(key, title) {
      const pressed = () => windowsCalled(title).length > 0 && xdotool('key', key) !== undefined;
      await expect.poll(pressed, { message: `no window called ${title}`, intervals: [1000] }).toBe(false);
    },
    press: (...keys) => xdotool('key', '--delay', '60', ...keys),
    type: (text) => xdotool('type', '--delay', '15', text),
  };
}
