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
        include:
          - system: windows-latest
            packaged: release/win-unpacked/Panelist.exe
          - system: macos-latest
            packaged: release/mac-arm64/Panelist.app/Contents/MacOS/Panelist
          - system: ubuntu-22.04
            packaged: release/linux-unpacked/panelist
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
      - run: npm run package -- --publish never
      - name: Run the journeys in Electron, and start what was packaged
        # CI=true would make the missing LaTeX a failure; those checks run in .ci/run.
        run: CI='' node scripts/journeys.mjs --project electron
        env:
          PANELIST_PACKAGED: ${{ github.workspace }}/${{ matrix.packaged }}
      - uses: actions/upload-artifact@v4
        with:
          name: panelist-${{ matrix.system }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.deb

  draft:
    if: github.ref_type == 'tag'
    needs: installer
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: installers
          merge-multiple: true
      - name: Attach the installers to a draft release
        run: gh release create "$GITHUB_REF_NAME" installers/* --draft --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
