appId: org.panelist.app
productName: Panelist
directories:
  output: release
  buildResources: assets
files:
  - dist/**
  - assets/samples/**
  - package.json
# Samples are copied and fonts are read by path, which an archive would get in the way of.
asar: false
icon: assets/icon.png
# Nothing is published or updated over the network.
publish: null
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
  target: [dmg]
  category: public.app-category.education
linux:
  target: [AppImage]
  category: Science
