#include "base/output.h"

#include <assert.h>
#include <errno.h>
#include <math.h>
#include <string.h>

enum {
    BILLION = 1000000000,
    PIECE_BYTES = 48,
};

/* Stdio's own buffers are a page each. This one goes to one file of a thread at a time. */
static _Thread_local char large_buffer[1 << 17];
static _Thread_local const FILE *large_buffer_owner;

static bool fail_to_write(const char *name, int code, GError **error)
{
    return fail(error, "%s cannot be written: %s; free some space or choose another folder", name,
                g_strerror(code));
}

FILE *output_open(const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    FILE *file = fopen(path, "w");
    if (file == NULL) {
        fail_to_write(name, errno, error);
    } else if (large_buffer_owner == NULL) {
        large_buffer_owner = file;
        setvbuf(file, large_buffer, _IOFBF, sizeof large_buffer);
    }
    return file;
}

bool output_close(FILE *file, const char *name, GError **error)
{
    const bool failed_earlier = ferror(file) != 0;
    if (large_buffer_owner == file) {
        large_buffer_owner = NULL;
    }
    if (fclose(file) != 0) {
        return fail_to_write(name, errno, error);
    }
    return !failed_earlier || fail_to_write(name, EIO, error);
}

char *output_spell(char *end, uint64_t number)
{
    static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (; number >= 100; number /= 100) {
        end -= 2;
        memcpy(end, PAIRS + number % 100 * 2, 2);
    }
    memcpy(end - 2, PAIRS + number * 2, 2);
    return end - (number < 10 ? 1 : 2);
}

static void write_span(FILE *file, const char *start, const char *end)
{
    fwrite_unlocked(start, 1, (size_t)(end - start), file);
}

void output_number(FILE *file, uint64_t number)
{
    if (number < 10) {
        putc_unlocked('0' + (int)number, file);
        return;
    }
    char digits[MOST_DIGITS];
    write_span(file, output_spell(digits + sizeof digits, number), digits + sizeof digits);
}

/* Copies of a fixed size are the fastest, so the block has room for one more. */
void output_ids_after(FILE *file, const NodeId *ids, uint32_t count, const char *separator)
{
    char block[BUFSIZ];
    char piece[2 * PIECE_BYTES] = "";
    const size_t separator_length = strlen(separator);
    assert(separator_length + MOST_DIGITS <= PIECE_BYTES);
    const char *start = piece;
    char *end = block;
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || ids[i] != ids[i - 1]) {
            char *digits = output_spell(piece + PIECE_BYTES, ids[i]);
            for (size_t left = separator_length; left > 0; left--) {
                *--digits = separator[left - 1];
            }
            start = digits;
        }
        memcpy(end, start, PIECE_BYTES);
        end += piece + PIECE_BYTES - start;
        if (i + 1 == count || end + PIECE_BYTES > block + sizeof block) {
            write_span(file, block, end);
            end = block;
        }
    }
}

void output_ids(FILE *file, const NodeId *ids, uint32_t count)
{
    if (count > 0) {
        output_number(file, ids[0]);
        output_ids_after(file, ids + 1, count - 1, " ");
    }
}

void output_real(FILE *file, double real)
{
    if (signbit(real) || !(real < 1e15)) {
        fprintf(file, "%.9f", real);
        return;
    }
    uint64_t whole = (uint64_t)real;
    const double fraction = real - (double)whole;
    const double scaled = fraction * BILLION;
    uint64_t billionths = (uint64_t)scaled;
    const double rest = scaled - (double)billionths;
    /* The product was rounded, so it cannot settle a near tie. */
    if (fabs(rest - 0.5) < 1e-6) {
        fprintf(file, "%.9f", real);
        return;
    }
    billionths += rest > 0.5;
    whole += billionths / BILLION;
    char digits[2 * MOST_DIGITS];
    char *point = output_spell(digits + sizeof digits, BILLION + billionths % BILLION);
    *point = '.';
    write_span(file, output_spell(point, whole), digits + sizeof digits);
}
