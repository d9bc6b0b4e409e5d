am8052_ss = get_variable('system_ss', get_variable('softmmu_ss', []))
am8052_ss.add(when: 'CONFIG_AM8052', if_true: files(
  'am8052-chip.c',
  'am8052-clock.c',
  'am8052-display.c',
  'am8052-dma.c',
  'am8052-dump.c',
  'am8052-frame.c',
  'am8052-inspect.c',
  'am8052-loader.c',
  'am8052-pci.c',
  'am8052-ram.c',
  'am8052-raster.c',
  'am8052-row.c',
  'am8052-scroll.c',
  'am8052-text.c',
  'am8052-video.c',
  'am8052-vmstate.c',
))
