#include "base/text.h"

#include "base/output.h"

#include <errno.h>
#include <math.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum {
    END_OF_DOS_FILE = 0x1A,
    BYTE_ORDER_MARK = 0xFEFF,
    ZERO_WIDTH_SPACE = 0x200B,
    COMPARED_BYTES = 96,
    DECLARATION_BYTES = 200,
    MOST_SLIPS = 3,
    PIPE_BYTES = 1 << 16,
};

static const char UTF8_MARK[] = "\xEF\xBB\xBF";

static uint64_t line_at(const char *text, const char *place)
{
    uint64_t line = 1;
    for (; text < place; text++) {
        line += *text == '\n';
    }
    return line;
}

/* Without a mark, the zero half of the first character gives UTF-16 away. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0) {
        return "UTF-32LE";
    }
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0) {
        return "UTF-32BE";
    }
    if (size < 2) {
        return NULL;
    }
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] != '\0' && bytes[1] == '\0')) {
        return "UTF-16LE";
    }
    if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (bytes[0] == '\0' && bytes[1] != '\0')) {
        return "UTF-16BE";
    }
    return NULL;
}

static char *fail_as_binary(const char *name, GError **error)
{
    fail_at(error, name, 0, "the file is binary or compressed, not text; save it as plain UTF-8");
    return NULL;
}

static char *decode_wide(const char *name, const char *bytes, size_t size, const char *encoding,
                         GError **error)
{
    gsize length = 0;
    g_autofree char *text = g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    if (text == NULL || !g_utf8_validate_len(text, length, NULL)) {
        fail_at(error, name, 0, "the file is binary, or truncated %s; save it again as UTF-8",
                encoding);
        return NULL;
    }
    return g_steal_pointer(&text);
}

/* NULL unless an XML declaration names an encoding that fits the bytes. */
static char *decode_as_declared(const char *bytes, size_t size)
{
    g_autofree char *head = g_strndup(bytes, MIN(size, DECLARATION_BYTES));
    const char *declared = strstr(head, "<?xml") != NULL ? strstr(head, "encoding") : NULL;
    char encoding[32] = "";
    if (declared == NULL || sscanf(declared, "encoding%*[ =\"']%31[-_A-Za-z0-9]", encoding) != 1) {
        return NULL;
    }
    /* Files that declare Latin-1 are Windows-1252 in practice; UTF is known to be wrong by now. */
    if (g_ascii_strcasecmp(encoding, "ISO-8859-1") == 0 ||
        g_ascii_strncasecmp(encoding, "UTF", 3) == 0) {
        return NULL;
    }
    gsize length = 0;
    g_autofree char *text = g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    return text != NULL && g_utf8_validate_len(text, length, NULL) ? g_steal_pointer(&text) : NULL;
}

/* Looks only for what UTF-8 makes of Latin letters and punctuation: the rest occurs by chance. */
static bool holds_utf8(const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const guchar lead = (guchar)bytes[i];
        if ((lead == 0xC2 || lead == 0xC3 || lead == 0xE2 || lead == 0xEF) &&
            g_utf8_get_char_validated(bytes + i, (gssize)(size - i)) < (gunichar)-2) {
            return true;
        }
    }
    return false;
}

static char *decode_narrow(const char *name, const char *bytes, size_t size, GError **error)
{
    const char *invalid = NULL;
    if (g_utf8_validate_len(bytes, size, &invalid)) {
        return g_strndup(bytes, size);
    }
    if (memchr(bytes, '\0', size) != NULL) {
        return fail_as_binary(name, error);
    }
    char *text = decode_as_declared(bytes, size);
    if (text == NULL && !holds_utf8(bytes, size)) {
        text = g_convert(bytes, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    }
    if (text == NULL) {
        fail_at(error, name, line_at(bytes, invalid),
                "byte 0x%02X is ambiguous: the file mixes encodings or has an unknown one; save it "
                "as UTF-8",
                (guchar)*invalid);
    }
    return text;
}

/* Marks go wherever they are: joining two files leaves one in the middle. */
static void drop_marks_and_returns(char *text)
{
    char *kept = text + strcspn(text, "\r\x1A\xEF");
    for (const char *next = kept; *next != '\0'; next++) {
        if (*next == UTF8_MARK[0] && g_str_has_prefix(next, UTF8_MARK)) {
            next += strlen(UTF8_MARK) - 1;
        } else if (*next == '\r') {
            if (next[1] != '\n') {
                *kept++ = '\n';
            }
        } else if (*next != END_OF_DOS_FILE || next[1] != '\0') {
            *kept++ = *next;
        }
    }
    *kept = '\0';
}

static bool check_not_packed(const char *name, const char *bytes, size_t size, GError **error)
{
    static const char *const KINDS[][2] = {
        {"\x1F\x8B", "compressed by gzip; unpack it with gunzip"},
        {"\xFD"
         "7zXZ",
         "compressed by xz; unpack it with unxz"},
        {"BZh91AY", "compressed by bzip2; unpack it with bunzip2"},
        {"\x28\xB5\x2F\xFD", "compressed by zstd; unpack it with unzstd"},
        {"PK\x03\x04", "a compressed zip archive or workbook; unpack it, or save its sheet as CSV"},
        {"\x93NUMPY", "a NumPy array; save it as text with numpy.savetxt"},
        {"MATLAB 5.0", "a MATLAB workspace; save its matrix as CSV"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        if (size >= strlen(KINDS[i][0]) && memcmp(bytes, KINDS[i][0], strlen(KINDS[i][0])) == 0) {
            return fail_at(error, name, 0, "the file is binary: it is %s", KINDS[i][1]);
        }
    }
    return true;
}

char *text_decode(const char *name, const char *bytes, size_t size, GError **error)
{
    if (size == 0) {
        return g_strdup("");
    }
    if (!check_not_packed(name, bytes, size, error)) {
        return NULL;
    }
    const char *wide = wide_encoding(bytes, size);
    char *text = wide != NULL ? decode_wide(name, bytes, size, wide, error)
                              : decode_narrow(name, bytes, size, error);
    if (text != NULL) {
        drop_marks_and_returns(text);
    }
    return text;
}

/* Returns 0 or an errno. A pipe has no size, so the limit is checked along the way too. */
static int read_bytes(FILE *file, size_t most_bytes, GString *bytes)
{
    struct stat status;
    const size_t size = fstat(fileno(file), &status) == 0 ? (size_t)status.st_size : 0;
    if (size > most_bytes) {
        return EFBIG;
    }
    for (size_t room = size + 1; !feof(file); room = PIPE_BYTES) {
        const size_t length = bytes->len;
        g_string_set_size(bytes, length + room);
        g_string_truncate(bytes, length + fread(bytes->str + length, 1, room, file));
        if (ferror(file)) {
            return errno;
        }
        if (bytes->len > most_bytes) {
            return EFBIG;
        }
    }
    return 0;
}

/* Skips eight bytes at a time while each is from 1 to 127. */
static bool is_utf8(const GString *bytes)
{
    const uint64_t ones = UINT64_MAX / 0xFF;
    size_t done = 0;
    for (uint64_t word = 0; done + sizeof word <= bytes->len; done += sizeof word) {
        memcpy(&word, bytes->str + done, sizeof word);
        if (((word | (word - ones)) & ones << 7) != 0) {
            break;
        }
    }
    return g_utf8_validate_len(bytes->str + done, bytes->len - done, NULL);
}

/* Of bytes that are not UTF-8. */
static bool is_guessed(const GString *bytes)
{
    return wide_encoding(bytes->str, bytes->len) == NULL &&
           g_strstr_len(bytes->str, DECLARATION_BYTES, " encoding=") == NULL;
}

static GHashTable *digests_by_path(void)
{
    static GHashTable *digests;
    if (digests == NULL) {
        digests = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    }
    return digests;
}

/* GLib's is several times slower. */
static char *sha256_of(const char *bytes, size_t size)
{
    unsigned char digest[SHA256_DIGEST_LENGTH];
    const unsigned char *made = SHA256((const unsigned char *)bytes, size, digest);
    g_assert_nonnull(made);
    GString *digits = g_string_new(NULL);
    for (size_t i = 0; i < sizeof digest; i++) {
        g_string_append_printf(digits, "%02x", digest[i]);
    }
    return g_string_free(digits, FALSE);
}

const char *text_digest(const char *path)
{
    return g_hash_table_lookup(digests_by_path(), path);
}

static void note_digest(const char *path, const GString *bytes)
{
    static GMutex lock;
    char *digest = sha256_of(bytes->str, bytes->len);
    g_mutex_lock(&lock);
    g_hash_table_insert(digests_by_path(), g_strdup(path), digest);
    g_mutex_unlock(&lock);
}

char *text_read(const char *path, GError **error)
{
    return text_read_up_to(path, TEXT_MOST_BYTES, error);
}

char *text_read_up_to(const char *path, size_t most_bytes, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    FILE *file = fopen(path, "rb");
    const int code = file == NULL ? errno : read_bytes(file, most_bytes, bytes);
    if (file != NULL) {
        fclose(file);
    }
    if (code == EFBIG) {
        fail_at(error, path, 0, "the file is beyond the size limit of %zu GiB; use a smaller one",
                most_bytes >> 30);
        return NULL;
    }
    if (code != 0) {
        fail_at(error, path, 0, "the file %s: %s; check its path and permissions",
                code == ENOENT ? "is missing" : "cannot be read", g_strerror(code));
        return NULL;
    }
    note_digest(path, bytes);
    /* The usual case needs no second copy. */
    if (is_utf8(bytes)) {
        drop_marks_and_returns(bytes->str);
        return g_string_free(g_steal_pointer(&bytes), FALSE);
    }
    char *text = text_decode(path, bytes->str, bytes->len, error);
    if (text != NULL && is_guessed(bytes)) {
        warn_user("%s is not UTF-8, so it is read as Latin-1 or Windows-1252; save it as UTF-8 if "
                  "its accents come out wrong",
                  path);
    }
    return text;
}

bool text_is_wide_space(const char *character)
{
    const gunichar code = g_utf8_get_char(character);
    return g_unichar_isspace(code) || code == ZERO_WIDTH_SPACE || code == BYTE_ORDER_MARK;
}

static char *skip_spaces(char *text)
{
    while (text_is_space(text)) {
        text = g_utf8_next_char(text);
    }
    return text;
}

char *text_trim(char *text)
{
    char *first = skip_spaces(text);
    char *end = first + strlen(first);
    while (end > first && !g_ascii_isgraph(end[-1]) && text_is_space(g_utf8_prev_char(end))) {
        end = g_utf8_prev_char(end);
    }
    *end = '\0';
    return first;
}

char *text_next_word(char **rest)
{
    char *word = skip_spaces(*rest);
    char *end = word;
    while ((guchar)*end > ' ' && (guchar)*end < 0x80) {
        end++;
    }
    while (*end != '\0' && !text_is_space(end)) {
        end = g_utf8_next_char(end);
    }
    *rest = *end == '\0' ? end : g_utf8_next_char(end);
    *end = '\0';
    return end == word ? NULL : word;
}

char *text_next_line(char **rest)
{
    return strsep(rest, "\n");
}

void text_append_number(GString *text, uint64_t number)
{
    char digits[MOST_DIGITS];
    const char *first = output_spell(digits + MOST_DIGITS, number);
    g_string_append_len(text, first, digits + MOST_DIGITS - first);
}

void text_append_real(GString *text, double real)
{
    const double millionths = round(real * 1e6);
    /* Beyond these bounds, printf writes an exponent or drops digits. */
    if (!(real >= 1e-4 && real < 1e9) || millionths / 1e6 != real) {
        g_string_append_printf(text, "%.15g", real);
        return;
    }
    text_append_number(text, (uint64_t)millionths / 1000000);
    uint64_t rest = (uint64_t)millionths % 1000000;
    if (rest > 0) {
        g_string_append_c(text, '.');
    }
    for (; rest > 0; rest = rest % 100000 * 10) {
        g_string_append_c(text, (char)('0' + rest / 100000));
    }
}

size_t text_typeset_minus(const char *text)
{
    static const char *const SIGNS[] = {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014"};
    for (size_t i = 0; (guchar)*text >= 0x80 && i < G_N_ELEMENTS(SIGNS); i++) {
        const size_t length = strlen(SIGNS[i]);
        if (strncmp(text, SIGNS[i], length) == 0 &&
            (g_ascii_isdigit(text[length]) || text[length] == '.')) {
            return length;
        }
    }
    return 0;
}

uint32_t text_distance(const char *left, const char *right)
{
    const uint32_t width = (uint32_t)strnlen(right, COMPARED_BYTES);
    uint32_t row[COMPARED_BYTES + 1];
    for (uint32_t j = 0; j <= width; j++) {
        row[j] = j;
    }
    for (uint32_t i = 0; i < COMPARED_BYTES && left[i] != '\0'; i++) {
        uint32_t diagonal = row[0]++;
        for (uint32_t j = 0; j < width; j++) {
            const uint32_t replaced =
                diagonal + (g_ascii_tolower(left[i]) != g_ascii_tolower(right[j]));
            diagonal = row[j + 1];
            row[j + 1] = MIN(replaced, MIN(row[j], row[j + 1]) + 1);
        }
    }
    return row[width];
}

/* Two letters that changed places count as one edit, as they are one slip. */
static uint32_t count_slips(const char *typed, const char *name)
{
    uint32_t slips = text_distance(typed, name);
    g_autofree char *swapped = g_strndup(typed, COMPARED_BYTES);
    for (size_t i = 0; typed[i] != '\0' && swapped[i + 1] != '\0'; i++) {
        swapped[i] = typed[i + 1];
        swapped[i + 1] = typed[i];
        const uint32_t after_swap = 1 + text_distance(swapped, name);
        slips = MIN(slips, after_swap);
        memcpy(swapped + i, typed + i, 2);
    }
    return slips;
}

char *text_suggest(const char *typed, const char *const *names, const char *prefix)
{
    const size_t length = strlen(typed);
    const char *nearest = NULL;
    const size_t allowed = CLAMP(length / 3, 1, MOST_SLIPS);
    size_t fewest = allowed + 1;
    for (; *names != NULL; names++) {
        size_t slips = count_slips(typed, *names);
        if (length >= 3 && g_ascii_strncasecmp(typed, *names, length) == 0) {
            slips = MIN(slips, allowed); /* An abbreviation. */
        }
        if (slips < fewest) {
            nearest = *names;
            fewest = slips;
        }
    }
    return nearest == NULL ? g_strdup("")
                           : g_strdup_printf(" (did you mean '%s%s'?)", prefix, nearest);
}
