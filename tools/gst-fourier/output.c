/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Names outputs, writes them beside their place, and renames them into it. */
#include "output.h"

#include "common/text.h"
#include "input/source.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <gst/base/gsttypefindhelper.h>
#include <stdlib.h>
#include <unistd.h>

/* The paths of all drafts, which their outputs own. */
static GSList *drafts;
G_LOCK_DEFINE_STATIC (drafts);

static char *
expand (const Options *options, const char *pattern, const char *input)
{
  g_autofree char *stem = source_base_name (options, input);
  GString *name = g_string_new (NULL);
  char *dot = strrchr (stem, '.');

  if (dot && dot > stem + strspn (stem, "."))
    *dot = 0;
  for (const char *c = pattern; *c; c++) {
    const gboolean is_code = c[0] == '%' && (c[1] == 'n' || c[1] == '%');

    c += is_code;
    if (is_code && *c == 'n')
      g_string_append (name, stem);
    else
      g_string_append_c (name, *c);
  }
  return g_string_free (name, FALSE);
}

/* Through any links, also for a file that does not exist yet. */
static char *
resolve (const char *name)
{
  g_autofree char *folder = g_path_get_dirname (name),
                  *base = g_path_get_basename (name);
  char *whole = realpath (name, NULL), *parent = realpath (folder, NULL);
  char *path = whole || !parent ? g_strdup (whole ? whole : name)
                                : g_build_filename (parent, base, NULL);

  free (whole);
  free (parent);
  return path;
}

/* The same for all names of one file. */
static char *
identify (const char *name)
{
  GStatBuf file;

  return (is_standard_stream (name) ? fstat (STDOUT_FILENO, &file)
                                    : g_stat (name, &file))
          == 0
      ? g_strdup_printf ("%" G_GUINT64_FORMAT ":%" G_GUINT64_FORMAT,
          (guint64) file.st_dev, (guint64) file.st_ino)
      : resolve (name);
}

static gboolean
check_one (const char *name, const char *input, GHashTable *read,
    GHashTable *written, GError **error)
{
  char *key = identify (name);
  const char *victim = g_hash_table_lookup (read, key),
             *rival = g_hash_table_lookup (written, key);

  g_hash_table_insert (written, key, (gpointer) input);
  if (victim)
    return text_fail (
        error, "'%s' would overwrite the input '%s'.", name, victim);
  if (rival)
    return text_fail (error,
        "'%s' and '%s' would both write '%s'. In an output's name, %%n stands "
        "for the file's.",
        rival, input, name);
  return TRUE;
}

/* `format` is png, npy, or that of a text. */
static gboolean
is_of_kind (const char *head, gsize size, const char *format)
{
  const char *magic = g_str_equal (format, "png") ? "\x89PNG"
      : g_str_equal (format, "npy")               ? "\x93NUMPY"
                                                  : NULL;
  gboolean is_text = TRUE;

  if (magic)
    return size >= strlen (magic) && memcmp (head, magic, strlen (magic)) == 0;
  for (gsize k = 0; k < size; k++)
    is_text &= !g_ascii_iscntrl (head[k]) || g_ascii_isspace (head[k]);
  return is_text;
}

/* After `--picture *.flac`, the first recording would be the output. */
static gboolean
check_kind (const char *name, const char *format, GError **error)
{
  FILE *file =
      g_file_test (name, G_FILE_TEST_IS_REGULAR) ? g_fopen (name, "rb") : NULL;
  g_autofree char *shown = g_ascii_strup (format, -1);
  char head[512];
  const gsize size = file ? fread (head, 1, sizeof head, file) : 0;

  if (file)
    fclose (file);
  return size == 0 || is_of_kind (head, size, format)
      || text_fail (error,
          "'%s' exists and is no %s file, so it is left alone. Is the output's "
          "name missing?",
          name, shown);
}

/* Only names that promise other media, so that "take.2" is free to use. */
static gboolean
check_picture_name (const char *pattern, GError **error)
{
  const char *dot = strrchr (pattern, '.');
  g_autofree char *extension = g_ascii_strdown (dot ? dot + 1 : "png", -1);
  g_autoptr (GstCaps) other = g_str_equal (extension, "png")
      ? NULL
      : gst_type_find_helper_for_extension (NULL, extension);

  return !other
      || text_fail (error,
          "--picture writes PNG data, so '%s' is no name for it: end it in "
          ".png.",
          pattern);
}

static gboolean
check_standard_output (
    const Options *options, gboolean is_picture, GError **error)
{
  if (options->report)
    return text_fail (error,
        "The report needs standard output, so - cannot be an output too.");
  return !is_picture || !isatty (STDOUT_FILENO)
      || text_fail (error, "A picture cannot be written to a terminal.");
}

gboolean
outputs_check (const Options *options, GError **error)
{
  g_autoptr (GHashTable) read =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) written =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const char *patterns[] = { options->picture, options->export, options->beats,
    options->pitch },
             *correction = options_setting (options, "correction-file");
  const guint count = options->inputs ? g_strv_length (options->inputs) : 1;

  if (correction)
    g_hash_table_insert (read, identify (correction), (gpointer) correction);
  for (guint k = 0; options->inputs && k < count; k++) {
    g_autofree char *path = source_path (options->inputs[k]);

    if (path)
      g_hash_table_insert (read, identify (path), options->inputs[k]);
  }
  for (guint k = 0; k < count * G_N_ELEMENTS (patterns); k++) {
    const char *input = options->inputs
        ? options->inputs[k / G_N_ELEMENTS (patterns)]
        : NULL,
               *pattern = patterns[k % G_N_ELEMENTS (patterns)];
    g_autofree char *name = pattern ? expand (options, pattern, input) : NULL;
    const gboolean is_picture = k % G_N_ELEMENTS (patterns) == 0;

    if (name
        && !(
            check_one (name, source_name (options, input), read, written, error)
            && (is_standard_stream (name)
                    ? check_standard_output (options, is_picture, error)
                    : check_kind (name,
                        is_picture ? "png"
                            : pattern == options->export
                            ? options_export_format (options)
                            : "text",
                        error))))
      return FALSE;
  }
  return !options->picture || check_picture_name (options->picture, error);
}

static gboolean
cannot_write (const Output *output, int number, GError **error)
{
  return text_fail (
      error, "Cannot write '%s': %s.", output->name, g_strerror (number));
}

const char *
output_open (Output *output, const Options *options, const char *pattern,
    const char *input, GError **error)
{
  GStatBuf old;

  output->name = expand (options, pattern, input);
  if (is_standard_stream (output->name))
    return output->name;
  output->path = resolve (output->name);

  const gboolean exists = g_stat (output->path, &old) == 0;
  if (exists && (S_ISDIR (old.st_mode) || g_access (output->path, W_OK) != 0)) {
    cannot_write (output, S_ISDIR (old.st_mode) ? EISDIR : errno, error);
    return NULL;
  }
  if (exists && !S_ISREG (old.st_mode))
    return output->path;

  g_autofree char *folder = g_path_get_dirname (output->path);
  g_autofree char *draft =
      g_build_filename (folder, ".gst-fourier-XXXXXX", NULL);
  G_LOCK (drafts);
  const int file = g_mkstemp_full (draft, O_WRONLY, 0666), cause = errno;
  if (file >= 0)
    drafts = g_slist_prepend (drafts, draft);
  G_UNLOCK (drafts);
  if (file < 0) {
    cannot_write (output, cause, error);
    return NULL;
  }
  if (exists)
    fchmod (file, old.st_mode & 0777);
  close (file);
  output->draft = g_steal_pointer (&draft);
  return output->draft;
}

/* Or a crash could leave neither the old file nor the new one. */
static gboolean
reaches_the_disk (const char *path)
{
  const int file = g_open (path, O_WRONLY, 0);
  const gboolean done = file >= 0 && (fsync (file) == 0 || errno == EINVAL);

  return (file < 0 || close (file) == 0) && done;
}

static void
forget_draft (Output *output)
{
  G_LOCK (drafts);
  drafts = g_slist_remove (drafts, output->draft);
  G_UNLOCK (drafts);
  g_clear_pointer (&output->draft, g_free);
}

gboolean
output_commit (Output *output, GError **error)
{
  if (output->draft
      && ((g_file_test (output->path, G_FILE_TEST_EXISTS)
              && !reaches_the_disk (output->draft))
          || g_rename (output->draft, output->path) != 0))
    return cannot_write (output, errno, error);
  forget_draft (output);
  return TRUE;
}

void
output_clear (Output *output)
{
  if (output->draft)
    g_unlink (output->draft);
  g_free (output->name);
  g_free (output->path);
  forget_draft (output);
  *output = (Output){ 0 };
}

/* The lock is kept, so that no new draft appears. */
void
outputs_remove_drafts (void)
{
  G_LOCK (drafts);
  for (const GSList *draft = drafts; draft; draft = draft->next)
    g_unlink (draft->data);
}
