import { defineConfig } from 'vitest/config';

// The page's tests need Chromium, so they run only with `--mode browser`.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'browser' ? 'test/**/*.browser.ts' : '{test,properties}/**/*.test.{ts,tsx}'],
    // No test reads or fills the user's own cache of analyses.
    env: { WGRAM_CACHE: 'off' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
  },
}));
