#include "numbers.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct text {
    const char *path;
    char *bytes; /* with a NUL after the last */
    size_t size;
} text;

/* What the files have shown of themselves. */
typedef struct traits {
    int negative, above_int64, decimal;
} traits;

static int load(text *file) {
    FILE *stream = fopen(file->path, "rb");
    for (size_t room = 1 << 16; stream && !ferror(stream); room *= 2) {
        char *grown = realloc(file->bytes, room + 1);
        if (!grown) break;
        file->bytes = grown;
        file->size += fread(grown + file->size, 1, room - file->size, stream);
        grown[file->size] = '\0';
        if (feof(stream)) return fclose(stream) == 0;
    }
    fprintf(stderr, "%s: %s\n", file->path, strerror(errno));
    if (stream) fclose(stream);
    return 0;
}

static const char *skip_digits(const char *at) {
    while (*at >= '0' && *at <= '9') ++at;
    return at;
}

static const char *skip_sign(const char *at) { return at + (*at == '-' || *at == '+'); }

/* Whether a word is a decimal number. strtod alone would also take "nan", "inf" and hexadecimal. */
static int is_decimal(const char *word, const char *end) {
    const char *start = skip_sign(word), *at = skip_digits(start);
    int point = *at == '.';
    if (point) at = skip_digits(at + 1);
    if (at - start == point) return 0;
    if (*at != 'e' && *at != 'E') return at == end;
    start = skip_sign(at + 1);
    return start != end && skip_digits(start) == end;
}

/* Whether a double is just the number in `word`, up to the point. */
static int keeps_digits(double value, const char *word) {
    char exact[400];
    word = skip_sign(word);
    while (*word == '0') ++word;
    size_t digits = (size_t)snprintf(exact, sizeof exact, "%.0f", value < 0 ? -value : value);
    return digits == (size_t)(skip_digits(word) - word) && memcmp(exact, word, digits) == 0;
}

static const char *parse_double(const char *word, const char *end, number *value) {
    errno = 0;
    value->f64 = strtod(word, NULL);
    if (isinf(value->f64) || (errno == ERANGE && value->f64 == 0)) return "is beyond the range of a double";
    size_t size = (size_t)(end - word);
    int large = (value->f64 >= 0x1p53 || value->f64 <= -0x1p53) && !memchr(word, 'e', size) && !memchr(word, 'E', size);
    if (large && !keeps_digits(value->f64, word)) return "would be rounded: the other numbers need a double";
    return NULL;
}

/* Reads a word as `type`, or with type 0 only notes its traits. Returns what is wrong with it, or NULL. */
static const char *parse(const char *word, const char *end, lcis_type type, traits *seen, number *value) {
    if (type == LCIS_TYPE_F64) return parse_double(word, end, value);
    if (skip_digits(skip_sign(word)) != end || skip_sign(word) == end) {
        seen->decimal = 1;
        return is_decimal(word, end) ? NULL : "is not a number";
    }
    uint64_t magnitude = 0, limit = *word == '-' ? (uint64_t)INT64_MAX + 1 : UINT64_MAX;
    for (const char *at = skip_sign(word); at < end; ++at) {
        unsigned digit = (unsigned)(*at - '0');
        if (magnitude > (limit - digit) / 10) return "does not fit in 64 bits";
        magnitude = 10 * magnitude + digit;
    }
    value->u64 = *word == '-' ? 0 - magnitude : magnitude;
    seen->negative |= *word == '-' && magnitude > 0;
    seen->above_int64 |= *word != '-' && magnitude > INT64_MAX;
    return NULL;
}

static void complain(const text *file, size_t line, const char *word, const char *end, const char *fault) {
    fprintf(stderr, "%s:%zu: \"", file->path, line);
    for (const char *at = word; at < end && at < word + 40; ++at)
        fprintf(stderr, isprint((unsigned char)*at) ? "%c" : "\\x%02x", (unsigned char)*at);
    fprintf(stderr, "%s\" %s\n", end - word > 40 ? "..." : "", fault);
    if (word == file->bytes && (unsigned char)*word >= 0xFE)
        fprintf(stderr, "It looks like UTF-16: save it as UTF-8.\n");
}

/* Passes every word of a file to `parse`, counts them, and stores them if `values` is not NULL. */
static int scan(const text *file, lcis_type type, traits *seen, number *values, size_t *count) {
    const char *at = file->bytes + (strncmp(file->bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    *count = 0;
    for (size_t line = 1; at < file->bytes + file->size; ++at) {
        const char *word = at;
        while (at < file->bytes + file->size && !isspace((unsigned char)*at)) ++at;
        if (at > word) {
            number unused;
            const char *fault = parse(word, at, type, seen, values ? &values[*count] : &unused);
            if (fault) return complain(file, line, word, at, fault), 0;
            ++*count;
        }
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    }
    return 1;
}

int read_many_numbers(const char *const *paths, size_t count, lcis_sequence *sequences) {
    text *files = calloc(count + 1, sizeof *files);
    if (!files) return perror("cannot read the files"), 0;
    traits seen = {0, 0, 0};
    int ok = 1;
    for (size_t k = 0; k < count; ++k) {
        files[k].path = paths[k];
        sequences[k].data = NULL;
        ok = ok && load(&files[k]) && scan(&files[k], 0, &seen, NULL, &sequences[k].length);
    }

    lcis_type type = seen.above_int64 ? LCIS_TYPE_U64 : LCIS_TYPE_I64;
    if (seen.decimal || (seen.above_int64 && seen.negative)) type = LCIS_TYPE_F64;
    for (size_t k = 0; k < count && ok; ++k) {
        number *values = malloc((sequences[k].length + 1) * sizeof *values);
        if (!values) perror(paths[k]);
        ok = values && scan(&files[k], type, &seen, values, &sequences[k].length);
        sequences[k] = (lcis_sequence){values, sequences[k].length, type, sizeof *values};
    }
    for (size_t k = 0; k < count; ++k) {
        free(files[k].bytes);
        if (!ok) free((void *)sequences[k].data);
    }
    free(files);
    return ok;
}

int read_numbers(const char *const paths[2], lcis_sequence pair[2]) { return read_many_numbers(paths, 2, pair); }
