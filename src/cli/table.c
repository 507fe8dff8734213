#include "cli/table.h"

#include "text/escape.h"
#include "text/print.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    GAP = 2,
    WIDEST_COLUMN = 80 /* a longer name pushes only its own row aside */
};

rtk_table rtk_table_start(rtk_context *context, const rtk_column *columns, size_t column_count) {
    rtk_table table = {columns, column_count, {.context = context}};
    for (size_t i = 0; i < column_count; i++) {
        rtk_table_add_text(&table, 0, columns[i].heading);
    }
    return table;
}

void rtk_table_add(rtk_table *table, const char *format, ...) {
    char text[128];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    rtk_table_add_text(table, 0, text);
}

void rtk_table_add_text(rtk_table *table, size_t indent, const char *text) {
    rtk_print_spaces(&table->cells, indent);
    rtk_buffer_write(&table->cells, text, strlen(text) + 1);
}

size_t rtk_print_measured(rtk_buffer *out, const char *text) {
    size_t start = out->size;
    rtk_print_escaped(out, text);
    size_t width = 0;
    for (size_t i = start; i < out->size; i++) {
        bool starts_character = (out->data[i] & 0xC0U) != 0x80;
        bool is_east_asian = out->data[i] >= 0xE3 && out->data[i] <= 0xED;
        width += (size_t)starts_character + is_east_asian;
    }
    return width;
}

static size_t measure(rtk_buffer *scratch, const char *text) {
    size_t size = scratch->size;
    size_t width = rtk_print_measured(scratch, text);
    scratch->size = size;
    return width;
}

/* The cell after `cell`, or the first; NULL after the last. */
static const char *next_cell(const rtk_table *table, const char *cell) {
    const char *first = (const char *)table->cells.data;
    size_t offset = cell ? (size_t)(cell - first) + strlen(cell) + 1 : 0;
    return !table->cells.failed && offset < table->cells.size ? first + offset : NULL;
}

static void release(rtk_table *table, rtk_buffer *out) {
    out->failed |= table->cells.failed;
    rtk_buffer_release(&table->cells);
}

void rtk_table_finish(rtk_table *table, rtk_buffer *out) {
    size_t widths[RTK_MOST_COLUMNS] = {0};
    size_t index = 0;
    for (const char *cell = NULL; (cell = next_cell(table, cell)); index++) {
        size_t width = measure(out, cell);
        size_t *widest = &widths[index % table->column_count];
        *widest = width > *widest && width <= WIDEST_COLUMN ? width : *widest;
    }
    index = 0;
    size_t owed = 0; /* spaces that wait for more text, so that no line ends with any */
    for (const char *cell = NULL; (cell = next_cell(table, cell)); index++) {
        size_t column = index % table->column_count;
        size_t width = measure(out, cell);
        size_t padding = width < widths[column] ? widths[column] - width : 0;
        bool is_text = table->columns[column].is_text;
        owed += GAP + (is_text ? 0 : padding);
        if (*cell) {
            rtk_print_spaces(out, owed);
            rtk_print_escaped(out, cell);
            owed = 0;
        }
        owed += is_text ? padding : 0;
        if (column + 1 == table->column_count) {
            rtk_print_text(out, "\n");
            owed = 0;
        }
    }
    release(table, out);
}

void rtk_table_finish_csv(rtk_table *table, rtk_buffer *out) {
    size_t index = 0;
    for (const char *cell = NULL; (cell = next_cell(table, cell)); index++) {
        size_t column = index % table->column_count;
        if (table->columns[column].is_text) {
            rtk_print_csv_field(out, cell);
        } else {
            rtk_print_text(out, cell);
        }
        rtk_print_text(out, column + 1 == table->column_count ? "\n" : ",");
    }
    release(table, out);
}
