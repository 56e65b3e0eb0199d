import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

/** These keep the browser from calling home. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
}

/** For a `before` hook. Without a browser the suite is skipped, unless REQUIRE_CHROMIUM is set, as it is in CI. */
export async function launchChromium(suite) {
  const executablePath = findChromium();
  if (executablePath !== undefined) return chromium.launch({ executablePath, args: QUIET });
  const problem = 'Chromium is not on the PATH; install it, or name it in CHROMIUM';
  if (process.env.REQUIRE_CHROMIUM) throw new Error(problem);
  console.warn(`Skipping: ${problem}`);
  return suite.skip();
}
