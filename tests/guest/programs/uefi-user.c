// SPDX-License-Identifier: GPL-2.0
/*
 * A UEFI program that uses the first board's Graphics Output Protocol. After each step it writes
 * a line to QEMU's debug port, and waits for a key.
 */
#include <efi.h>
#include <efilib.h>

#define DEBUG_PORT	0xe9
#define OUR_ID		0x80521234
#define WIDTH		640
#define HEIGHT		480
#define SIDE		64	/* of the buffer, and of the largest rectangle */

static EFI_GRAPHICS_OUTPUT_PROTOCOL *output;
static UINT32 screen[HEIGHT][WIDTH], buffer[SIDE * SIDE], expected[SIDE * SIDE];

static void report(const CHAR16 *format, UINTN first, UINTN second)
{
	CHAR16 line[80];
	EFI_INPUT_KEY key;

	SPrint(line, sizeof(line), (CHAR16 *)format, first, second);
	for (CHAR16 *c = line; *c; c++)
		asm volatile("outb %0, %1" : : "a"((char)*c), "N"(DEBUG_PORT));
	WaitForSingleEvent(ST->ConIn->WaitForKey, 0);
	ST->ConIn->ReadKeyStroke(ST->ConIn, &key);
}

static EFI_HANDLE find_board(void)
{
	EFI_GUID guid = EFI_PCI_IO_PROTOCOL_GUID;
	EFI_PCI_IO_PROTOCOL *pci;
	EFI_HANDLE *devices;
	UINTN count;
	UINT32 id;

	LibLocateHandle(ByProtocol, &guid, NULL, &count, &devices);
	for (UINTN i = 0; i < count; i++) {
		BS->HandleProtocol(devices[i], &guid, (void **)&pci);
		pci->Pci.Read(pci, EfiPciIoWidthUint32, 0, 1, &id);
		if (id == OUR_ID)
			return devices[i];
	}
	return NULL;
}

static UINT32 *framebuffer(void)
{
	return (UINT32 *)output->Mode->FrameBufferBase;
}

/* Each dot's colour is its number. */
static void show_mode(UINT32 number)
{
	EFI_GRAPHICS_OUTPUT_MODE_INFORMATION *info;
	UINT32 *dots, old = 0;
	UINTN size;

	output->QueryMode(output, number, &size, &info);
	output->SetMode(output, number);
	dots = framebuffer();
	for (UINTN i = 0; i < output->Mode->FrameBufferSize / 4; i++) {
		old |= dots[i];
		dots[i] = i;
	}
	report(old ? L"not cleared\n" : L"%dx%d\n", info->HorizontalResolution,
	       info->VerticalResolution);
}

static UINT32 choose(UINT32 limit)
{
	static UINT64 state;

	state = state * 6364136223846793005 + 1442695040888963407;
	return (state >> 33) % limit;
}

/* Does one operation, and does it again dot by dot in @screen. Returns whether they agree. */
static BOOLEAN blt_is_right(void)
{
	UINTN operation = choose(4), width = 1 + choose(SIDE / 2), height = 1 + choose(SIDE / 2);
	/* Copies within the screen often overlap, and some rectangles pass its edges. */
	UINTN x = WIDTH - choose(2 * SIDE), y = HEIGHT - choose(2 * SIDE);
	UINTN pitch = choose(2) ? SIDE : width;
	UINTN in_x = pitch == SIDE ? choose(SIDE / 2) : 0, in_y = choose(SIDE / 2);
	BOOLEAN reads = operation == EfiBltVideoToBltBuffer, copies = operation == EfiBltVideoToVideo;
	UINTN from_x = reads ? x : copies ? x - SIDE / 4 + choose(SIDE / 2) : in_x;
	UINTN from_y = reads ? y : copies ? y - SIDE / 4 + choose(SIDE / 2) : in_y;
	UINTN to_x = reads ? in_x : x, to_y = reads ? in_y : y;
	static UINT32 moved[SIDE][SIDE];
	EFI_STATUS status;

	for (UINTN i = 0; i < SIDE * SIDE; i++)
		buffer[i] = expected[i] = choose(1 << 24);
	status = output->Blt(output, (void *)buffer, operation, from_x, from_y, to_x, to_y, width,
			     height, pitch == SIDE ? 4 * SIDE : 0);
	if (x + width > WIDTH || y + height > HEIGHT ||
	    (copies && (from_x + width > WIDTH || from_y + height > HEIGHT)))
		return status == EFI_INVALID_PARAMETER;

	for (UINTN j = 0; j < height; j++)
		for (UINTN i = 0; i < width; i++)
			moved[j][i] = operation == EfiBltVideoFill ? expected[0] :
				      reads || copies ? screen[from_y + j][from_x + i] :
				      expected[(from_y + j) * pitch + from_x + i];
	for (UINTN j = 0; j < height; j++)
		for (UINTN i = 0; i < width; i++)
			*(reads ? &expected[(to_y + j) * pitch + to_x + i] :
				  &screen[to_y + j][to_x + i]) = moved[j][i];
	return status == EFI_SUCCESS && !CompareMem(buffer, expected, sizeof(buffer));
}

static BOOLEAN is_refused(void *dots, UINTN operation, UINTN x, UINTN width, UINTN height)
{
	return output->Blt(output, dots, operation, 0, 0, x, 0, width, height, 0) ==
	       EFI_INVALID_PARAMETER;
}

static void try_calls(void)
{
	EFI_GRAPHICS_OUTPUT_MODE_INFORMATION *info;
	UINT32 no_mode = output->Mode->MaxMode;
	UINTN wrong = 0, size;

	output->SetMode(output, 0);
	for (int i = 0; i < 1000; i++)
		wrong += !blt_is_right();
	wrong += !is_refused(buffer, EfiGraphicsOutputBltOperationMax, 0, 1, 1) +
		 !is_refused(buffer, EfiBltVideoFill, 0, 0, 1) +
		 !is_refused(buffer, EfiBltVideoFill, 0, 1, 0) +
		 !is_refused(buffer, EfiBltVideoFill, -1, 2, 1) +
		 !is_refused(buffer, EfiBltVideoFill, 2, -1, 1) +
		 !is_refused(NULL, EfiBltVideoFill, 0, 1, 1) +
		 !is_refused(NULL, EfiBltVideoToBltBuffer, 0, 1, 1);
	wrong += output->SetMode(output, no_mode) != EFI_UNSUPPORTED;
	wrong += output->QueryMode(output, no_mode, &size, &info) != EFI_INVALID_PARAMETER;
	wrong += CompareMem(framebuffer(), screen, sizeof(screen)) != 0;
	report(L"%d wrong\n", wrong, 0);
}

EFI_STATUS efi_main(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
	EFI_HANDLE board;

	InitializeLib(image, system);
	board = find_board();
	if (EFI_ERROR(BS->HandleProtocol(board, &GraphicsOutputProtocol, (void **)&output))) {
		report(L"no protocol\n", 0, 0);
		return EFI_UNSUPPORTED;
	}
	for (UINT32 number = 0; number < output->Mode->MaxMode; number++)
		show_mode(number);
	try_calls();

	report(L"disconnected: %r\n", BS->DisconnectController(board, NULL, NULL), 0);
	BS->ConnectController(board, NULL, NULL, TRUE);
	/* After an error, the firmware goes on to its shell. */
	return EFI_ABORTED;
}
