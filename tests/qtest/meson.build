# In older versions of QEMU, the font is in its header.
am8052_font = fs.exists('../../ui/vgafont.c') ? files('../../ui/vgafont.c') : []
executable('am8052-test', files('am8052-test.c', 'am8052-program.c'), am8052_font,
           c_args: '-DAM8052_OUT_OF_TREE', dependencies: [qemuutil, qos])
