name: Release
on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, ubuntu-22.04]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - name: Fetch Electron's runtime, without which the journeys would skip
        run: node node_modules/electron/install.js && test -f node_modules/electron/path.txt
      - name: Run the journeys in Electron
        # CI=true would make the missing LaTeX a failure; those checks run in .ci/run.
        run: CI= ${{ runner.os == 'Linux' && 'xvfb-run --server-args="-screen 0 1920x1200x24"' || '' }} node scripts/journeys.mjs
        env:
          PANELIST_SHELL: electron
      - run: npm run package -- --publish never
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - uses: actions/upload-artifact@v4
        with:
          name: panelist-${{ matrix.system }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
