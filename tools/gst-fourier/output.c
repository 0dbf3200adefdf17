/* Names outputs, writes them beside their place, and renames them into it. */
#include "output.h"

#include "common/text.h"
#include "input/source.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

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

  return g_stat (name, &file) == 0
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

gboolean
outputs_check (const Options *options, GError **error)
{
  g_autoptr (GHashTable) read =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) written =
      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  const char *patterns[] = { options->picture, options->export },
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

    if (name
        && !check_one (
            name, source_name (options, input), read, written, error))
      return FALSE;
  }
  return TRUE;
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
  const int file = g_mkstemp_full (draft, O_WRONLY, 0666);
  if (file < 0) {
    cannot_write (output, errno, error);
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

gboolean
output_commit (Output *output, GError **error)
{
  if (output->draft
      && ((g_file_test (output->path, G_FILE_TEST_EXISTS)
              && !reaches_the_disk (output->draft))
          || g_rename (output->draft, output->path) != 0))
    return cannot_write (output, errno, error);
  g_clear_pointer (&output->draft, g_free);
  return TRUE;
}

void
output_clear (Output *output)
{
  if (output->draft)
    g_unlink (output->draft);
  g_free (output->name);
  g_free (output->path);
  g_free (output->draft);
  *output = (Output){ 0 };
}
