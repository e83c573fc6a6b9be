title: Harbour studies
defaults:
  devices: [devices/float.yml]
