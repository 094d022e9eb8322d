import { defineConfig } from 'vitest/config';

const test = {
  include: ['{test,properties}/**/*.test.{ts,tsx}'],
  // No test reads or fills the user's own cache of analyses.
  env: { WGRAM_CACHE: 'off' },
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 20_000 } },
};

/** The tests wait for what the page shows, never for a time, so a busy machine only makes them slow. */
const inBrowser = (name) => ({
  test: {
    name,
    include: ['test/**/*.browser.ts'],
    env: { ...test.env, WGRAM_BROWSER: name },
    testTimeout: 600_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 90_000 } },
  },
});

// The page's tests need browsers, so they run only with `--mode browser`. `--project chromium` runs them in that alone.
export default defineConfig(({ mode }) => ({
  test: mode === 'browser' ? { projects: ['chromium', 'firefox'].map(inBrowser), maxWorkers: 2 } : test,
}));
