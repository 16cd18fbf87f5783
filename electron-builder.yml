appId: org.panelist.app
productName: Panelist
directories:
  output: release
  buildResources: assets
files:
  - dist/**
  - '!dist/scripts'
  - assets/samples/**
  - package.json
  # Libraries are bundled into dist. The few that are not hold files that are read by path; these are never read.
  - '!node_modules/chardetng-wasm/{examples,dist/es5}'
  - '!node_modules/dejavu-fonts-ttf/{fontconfig,*.txt,*.md,NEWS,BUGS}'
  - '!node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSans.ttf|DejaVuSans-Bold.ttf|DejaVuSerifCondensed*.ttf)'
# Samples are copied and fonts are read by path, which an archive would get in the way of.
asar: false
npmRebuild: false
# The window is in English only. macOS calls the locale en, the others en-US.
electronLanguages: [en, en-US]
icon: assets/icon.png
# Nothing is published or updated over the network.
publish: null
extraMetadata:
  # A deb must have a home page and a maintainer's address. The project has neither, and .invalid is reserved for saying so.
  homepage: https://panelist.invalid
fileAssociations:
  - ext: panelist
    name: Panelist project
    mimeType: application/x-panelist
    role: Editor
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
win:
  target: [nsis]
mac:
  target:
    - { target: dmg, arch: [arm64, x64] }
  category: public.app-category.education
  # Changing the fuses breaks Electron's signature, and Apple Silicon runs nothing without one. This signs ad hoc.
  identity: '-'
  # The hardened runtime would refuse libraries that are signed ad hoc.
  hardenedRuntime: false
linux:
  # Ubuntu 24.04 denies an AppImage its sandbox; the deb brings the AppArmor profile that allows it.
  target: [AppImage, deb]
  category: Science
  maintainer: The Panelist developers <nobody@panelist.invalid>
  syncDesktopName: true
