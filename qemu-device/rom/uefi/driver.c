/*
 * Am8052 option ROM: taking a board from the firmware, and letting go of it
 *
 * A board has one output, so the protocol goes on the board's own handle.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "uefi.h"

typedef struct Driver {
    EFI_DRIVER_BINDING_PROTOCOL binding;    /* first, to find the rest by */
    EFI_SYSTEM_TABLE *system;
} Driver;

static const EFI_GUID acpi_guid = ACPI_20_TABLE_GUID;
static const EFI_GUID binding_guid = EFI_DRIVER_BINDING_PROTOCOL_GUID;
static const EFI_GUID output_guid = EFI_GRAPHICS_OUTPUT_PROTOCOL_GUID;
static const EFI_GUID pci_guid = EFI_PCI_IO_PROTOCOL_GUID;

/* gnu-efi's prototypes lack const. */
#define GUID(name)      ((EFI_GUID *)&name##_guid)

#define PCI_ATTRIBUTES  (EFI_PCI_IO_ATTRIBUTE_MEMORY | \
                         EFI_PCI_IO_ATTRIBUTE_BUS_MASTER)

static EFI_BOOT_SERVICES *services(Driver *driver)
{
    return driver->system->BootServices;
}

static uint32_t config_read(EFI_PCI_IO_PROTOCOL *pci, int offset)
{
    uint32_t value = 0;

    pci->Pci.Read(pci, EfiPciIoWidthUint32, offset, 1, &value);
    return value;
}

static EFI_STATUS open_device(Driver *driver, EFI_HANDLE device,
                              EFI_PCI_IO_PROTOCOL **pci)
{
    return services(driver)->OpenProtocol(device, GUID(pci), (void **)pci,
                                          driver->binding.DriverBindingHandle,
                                          device, EFI_OPEN_PROTOCOL_BY_DRIVER);
}

static void close_device(Driver *driver, EFI_HANDLE device)
{
    EFI_HANDLE us = driver->binding.DriverBindingHandle;

    services(driver)->CloseProtocol(device, GUID(pci), us, device);
}

static bool is_acpi(const EFI_CONFIGURATION_TABLE *table)
{
    const uint64_t *guid = (void *)&table->VendorGuid;
    const uint64_t *wanted = (void *)&acpi_guid;

    return guid[0] == wanted[0] && guid[1] == wanted[1];
}

/*
 * At ExitBootServices(). The chip runs on, so that the operating system can use
 * the framebuffer, unless an IOMMU would then turn its reads into faults.
 */
static void EFIAPI system_starts(EFI_EVENT event, void *context)
{
    Board *board = context;
    const EFI_CONFIGURATION_TABLE *table = board->system->ConfigurationTable;

    for (UINTN i = 0; i < board->system->NumberOfTableEntries; i++, table++) {
        if (is_acpi(table) &&
            machine_has_iommu((uintptr_t)table->VendorTable)) {
            picture_stop(board);
        }
    }
}

/*
 * The chip reads the lists until a driver of the operating system stops it,
 * which may be never. So they are runtime data, which no kernel takes for its
 * own, not even after a kexec or a hibernation.
 */
static EFI_STATUS allocate_lists(Board *board)
{
    EFI_PCI_IO_PROTOCOL *pci = board->pci;
    UINTN size = EFI_PAGE_SIZE;

    return pci->AllocateBuffer(pci, AllocateAnyPages, EfiRuntimeServicesData, 1,
                               (void **)&board->lists, 0) ?:
           pci->Map(pci, EfiPciIoOperationBusMasterCommonBuffer, board->lists,
                    &size, &board->window, &board->lists_mapping);
}

/* Undoes as much of start() as has been done. The chip must not be running. */
static void release(Driver *driver, EFI_HANDLE device, Board *board)
{
    EFI_PCI_IO_PROTOCOL *pci = board->pci;

    if (board->system_starts) {
        services(driver)->CloseEvent(board->system_starts);
    }
    if (board->window) {
        pci->Unmap(pci, board->lists_mapping);
    }
    if (board->lists) {
        pci->FreeBuffer(pci, 1, board->lists);
    }
    if (pci) {
        pci->Attributes(pci, EfiPciIoAttributeOperationDisable, PCI_ATTRIBUTES,
                        NULL);
        close_device(driver, device);
    }
    services(driver)->FreePool(board);
}

static EFI_STATUS EFIAPI supported(EFI_DRIVER_BINDING_PROTOCOL *binding,
                                   EFI_HANDLE device, EFI_DEVICE_PATH *child)
{
    Driver *driver = (Driver *)binding;
    EFI_PCI_IO_PROTOCOL *pci;
    EFI_STATUS status = open_device(driver, device, &pci);

    if (!EFI_ERROR(status)) {
        status = config_read(pci, PCI_ID) == OUR_ID ? EFI_SUCCESS
                                                    : EFI_UNSUPPORTED;
        close_device(driver, device);
    }
    return status;
}

static EFI_STATUS EFIAPI start(EFI_DRIVER_BINDING_PROTOCOL *binding,
                               EFI_HANDLE device, EFI_DEVICE_PATH *child)
{
    Driver *driver = (Driver *)binding;
    EFI_BOOT_SERVICES *boot = services(driver);
    EFI_PCI_IO_PROTOCOL *pci;
    EFI_STATUS status;
    Board *board;

    status = boot->AllocatePool(EfiBootServicesData, sizeof(*board),
                                (void **)&board);
    if (EFI_ERROR(status)) {
        return status;
    }
    boot->SetMem(board, sizeof(*board), 0);
    board->system = driver->system;

    status = open_device(driver, device, &pci);
    if (EFI_ERROR(status)) {
        goto fail;
    }
    board->pci = pci;
    board->registers = config_read(pci, PCI_BAR(0)) & ~PCI_BAR_FLAGS;
    board->video_ram = config_read(pci, PCI_BAR(1)) & ~PCI_BAR_FLAGS;
    board->pixel_memory = config_read(pci, PCI_BAR(2)) & ~PCI_BAR_FLAGS;

    status = pci->Attributes(pci, EfiPciIoAttributeOperationEnable,
                             PCI_ATTRIBUTES, NULL) ?:
             allocate_lists(board) ?:
             boot->CreateEvent(EVT_SIGNAL_EXIT_BOOT_SERVICES, TPL_NOTIFY,
                               system_starts, board, &board->system_starts);
    if (EFI_ERROR(status)) {
        goto fail;
    }

    output_start(board);
    status = boot->InstallProtocolInterface(&device, GUID(output),
                                            EFI_NATIVE_INTERFACE, board);
    if (!EFI_ERROR(status)) {
        return EFI_SUCCESS;
    }
    picture_stop(board);
fail:
    release(driver, device, board);
    return status;
}

static EFI_STATUS EFIAPI stop(EFI_DRIVER_BINDING_PROTOCOL *binding,
                              EFI_HANDLE device, UINTN count,
                              EFI_HANDLE *children)
{
    Driver *driver = (Driver *)binding;
    EFI_BOOT_SERVICES *boot = services(driver);
    EFI_STATUS status;
    Board *board;

    status = boot->HandleProtocol(device, GUID(output), (void **)&board) ?:
             boot->UninstallProtocolInterface(device, GUID(output), board);
    if (!EFI_ERROR(status)) {
        picture_stop(board);
        release(driver, device, board);
    }
    return status;
}

EFI_STATUS EFIAPI efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
    EFI_BOOT_SERVICES *boot = system->BootServices;
    EFI_STATUS status;
    Driver *driver;

    status = boot->AllocatePool(EfiBootServicesData, sizeof(*driver),
                                (void **)&driver);
    if (EFI_ERROR(status)) {
        return status;
    }
    driver->binding.Supported = supported;
    driver->binding.Start = start;
    driver->binding.Stop = stop;
    driver->binding.Version = 0x10;     /* the lowest for a vendor's driver */
    driver->binding.ImageHandle = image;
    driver->binding.DriverBindingHandle = image;
    driver->system = system;

    status = boot->InstallProtocolInterface(&image, GUID(binding),
                                            EFI_NATIVE_INTERFACE, driver);
    if (EFI_ERROR(status)) {
        boot->FreePool(driver);
    }
    return status;
}
