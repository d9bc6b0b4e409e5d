/*
 * Am8052 option ROM: the Graphics Output Protocol
 *
 * The framebuffer's pixels have the form of those in a caller's buffer, so
 * every operation is a plain copy or fill.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include "uefi.h"

typedef EFI_GRAPHICS_OUTPUT_PROTOCOL Output;
typedef EFI_GRAPHICS_OUTPUT_MODE_INFORMATION ModeInfo;

/* Each width is a whole number of cells. */
static const struct {
    uint16_t width, height;
} modes[] = {
    { 640, 480 }, { 800, 600 }, { 1024, 768 }, { 1280, 720 }, { 1280, 800 },
    { 1280, 1024 }, { 1600, 900 }, { 1920, 1080 }, { MAX_WIDTH, MAX_HEIGHT },
};

#define MODES   (sizeof(modes) / sizeof(*modes))
#define PIXEL   sizeof(EFI_GRAPHICS_OUTPUT_BLT_PIXEL)

static EFI_BOOT_SERVICES *services(Output *output)
{
    return ((Board *)output)->system->BootServices;
}

static void describe(UINT32 number, ModeInfo *info)
{
    *info = (ModeInfo) {
        .HorizontalResolution = modes[number].width,
        .VerticalResolution = modes[number].height,
        .PixelFormat = PixelBlueGreenRedReserved8BitPerColor,
        .PixelsPerScanLine = modes[number].width,
    };
}

static EFI_STATUS EFIAPI query_mode(Output *output, UINT32 number, UINTN *size,
                                    ModeInfo **info)
{
    EFI_STATUS status;

    if (number >= MODES || !size || !info) {
        return EFI_INVALID_PARAMETER;
    }
    *size = sizeof(**info);
    status = services(output)->AllocatePool(EfiBootServicesData, *size,
                                            (void **)info);
    if (!EFI_ERROR(status)) {
        describe(number, *info);
    }
    return status;
}

static EFI_STATUS EFIAPI set_mode(Output *output, UINT32 number)
{
    Board *board = (Board *)output;
    UINT32 width, height;

    if (number >= MODES) {
        return EFI_UNSUPPORTED;
    }
    width = modes[number].width;
    height = modes[number].height;
    describe(number, &board->info);
    board->mode.Mode = number;
    board->mode.FrameBufferSize = width * height * PIXEL;

    services(output)->SetMem((void *)board->mode.FrameBufferBase,
                             board->mode.FrameBufferSize, 0);
    picture_show(board, width, height);
    return EFI_SUCCESS;
}

/* One side of a copy */
typedef struct Place {
    uint8_t *start;
    UINTN pitch;                /* in bytes */
    const ModeInfo *screen;     /* NULL for the caller's buffer */
} Place;

/* Whether @length pixels from @first on are within @limit. No sum can wrap. */
static bool fits(UINTN first, UINTN length, UINTN limit)
{
    return first < limit && length <= limit - first;
}

/* Moves @place to a rectangle. Returns false if that is off the screen. */
static bool find(Place *place, UINTN x, UINTN y, UINTN width, UINTN height)
{
    const ModeInfo *screen = place->screen;

    place->start += y * place->pitch + x * PIXEL;
    return !screen || (fits(x, width, screen->HorizontalResolution) &&
                       fits(y, height, screen->VerticalResolution));
}

static EFI_STATUS EFIAPI blt(Output *output,
                             EFI_GRAPHICS_OUTPUT_BLT_PIXEL *buffer,
                             EFI_GRAPHICS_OUTPUT_BLT_OPERATION operation,
                             UINTN from_x, UINTN from_y, UINTN to_x, UINTN to_y,
                             UINTN width, UINTN height, UINTN buffer_pitch)
{
    const ModeInfo *info = output->Mode->Info;
    void *pixels = (void *)output->Mode->FrameBufferBase;
    UINTN pitch = PIXEL * info->PixelsPerScanLine;
    Place screen = { pixels, pitch, info };
    Place memory = { (void *)buffer, buffer_pitch ?: PIXEL * width, NULL };
    Place from = operation == EfiBltVideoToBltBuffer ||
                 operation == EfiBltVideoToVideo ? screen : memory;
    Place to = operation == EfiBltVideoToBltBuffer ? memory : screen;

    if (operation >= EfiGraphicsOutputBltOperationMax || !width || !height ||
        !from.start || !to.start ||
        !find(&from, from_x, from_y, width, height) ||
        !find(&to, to_x, to_y, width, height)) {
        return EFI_INVALID_PARAMETER;
    }

    for (UINTN i = 0; i < height; i++) {
        /* A copy down the screen must not write a line before it is read. */
        UINTN y = to_y > from_y ? height - 1 - i : i;
        void *line = to.start + y * to.pitch;

        if (operation == EfiBltVideoFill) {
            for (UINTN x = 0; x < width; x++) {
                ((EFI_GRAPHICS_OUTPUT_BLT_PIXEL *)line)[x] = *buffer;
            }
        } else {
            services(output)->CopyMem(line, from.start + y * from.pitch,
                                      width * PIXEL);
        }
    }
    return EFI_SUCCESS;
}

/* Fills the protocol in, and shows its first mode. */
void output_start(Board *board)
{
    board->output.QueryMode = query_mode;
    board->output.SetMode = set_mode;
    board->output.Blt = blt;
    board->output.Mode = &board->mode;
    board->mode.MaxMode = MODES;
    board->mode.Info = &board->info;
    board->mode.SizeOfInfo = sizeof(board->info);
    board->mode.FrameBufferBase = board->pixel_memory;
    set_mode(&board->output, 0);
}
