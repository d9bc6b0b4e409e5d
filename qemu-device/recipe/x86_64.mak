# The devices of the small QEMU that "make run" builds
CONFIG_AM8052=y

CONFIG_I440FX=y
CONFIG_Q35=y
CONFIG_HPET=y
CONFIG_VTD=y
CONFIG_PCIE_PORT=y

# A PC does not start without these, unless it is given -nodefaults.
CONFIG_E1000_PCI=y
CONFIG_PARALLEL=y
CONFIG_VGA_PCI=y

# A PC of QEMU 7.2 always has this, so its snapshots do not load without it.
CONFIG_FDC_ISA=y

# The absolute pointer
CONFIG_VIRTIO_INPUT=y

# Other consoles to compare with, and disks
CONFIG_BOCHS_DISPLAY=y
CONFIG_VIRTIO_PCI=y
CONFIG_VIRTIO_BLK=y
CONFIG_VIRTIO_SERIAL=y

# The kernel's log
CONFIG_ISA_DEBUG=y

# A folder of the host's, and a network
CONFIG_VIRTIO_9P=y
CONFIG_VIRTIO_NET=y
