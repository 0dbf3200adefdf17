# The first python3 on the path is not always the one with the system's packages.
python = disabler()
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required : false)
  if candidate.found() and run_command(candidate, '-c', 'import gi, pytest, scipy', check : false).returncode() == 0
    python = candidate
    break
  endif
endforeach
if is_disabler(python) and wanted['tests'].enabled()
  error('The pipeline tests need a python3 with PyGObject, pytest and SciPy.')
endif

# Too large for `./run test` to install, so it runs only where it is.
has_torchaudio = not is_disabler(python) and run_command(python, '-c',
  'import importlib.util as u, sys; sys.exit(not u.find_spec("torchaudio"))', check : false).returncode() == 0

foreach path : (has_torchaudio ? ['mel/test_torchaudio.py'] : []) + [
  'command/test_devices.py',
  'command/test_files.py',
  'command/test_streams.py',
  'command/test_lossy.py',
  'command/test_music.py',
  'command/test_results.py',
  'command/test_screen.py',
  'command/test_settings.py',
  'command/test_sources.py',
  'command/test_window.py',
  'common/test_blocks.py',
  'common/test_live.py',
  'common/test_negotiation.py',
  'common/test_preroll.py',
  'common/test_reverse.py',
  'enc/test_fftenc.py',
  'enc/test_sinks.py',
  'fft/test_bands.py',
  'fft/test_correction.py',
  'fft/test_mask.py',
  'fft/test_meter.py',
  'fft/test_peaks.py',
  'fft/test_playback.py',
  'fft/test_resolution.py',
  'fft/test_scipy.py',
  'fft/test_total.py',
  'ifft/test_ifft.py',
  'mel/test_fftmel.py',
  'music/test_fftbeat.py',
  'music/test_fftpitch.py',
  'product/test_conventions.py',
  'product/test_docs.py',
  'product/test_examples.py',
  'product/test_install.py',
  'product/test_interface.py',
  'product/test_layout.py',
  'product/test_limits.py',
  'product/test_stored.py',
  'scope/test_fftscope.py',
  'scope/test_interaction.py',
  'spectrum/test_fftspectrum.py',
  'vis/test_fftvis.py',
]
  name = path.split('test_')[1].split('.')[0]
  # Only `pipelines` is quick enough to run under the sanitizers too.
  speed = name in ['devices', 'files', 'lossy', 'mask', 'results', 'streams', 'torchaudio'] ? 'long' : 'pipelines'
  test(name, python,
    args : ['-B', '-m', 'pytest', '-q', '-rfEs', '-p', 'no:cacheprovider', '--rootdir', meson.current_source_dir(), files(path)],
    depends : [plugin, command, examples, fftcore_shared],
    env : {
      'BUILD_DIR' : meson.project_build_root(),
      'PYTHONPATH' : meson.current_source_dir() / 'fft',
      # Meson's default fills each block, even the untouched ones that test headroom.
      'MALLOC_PERTURB_' : '0',
      'G_DEBUG' : 'fatal-criticals',
      'GST_PLUGIN_PATH_1_0' : plugin_build_dir,
      'GST_REGISTRY_1_0' : meson.current_build_dir() / 'registry.bin',
    },
    suite : path.startswith('product/') ? 'product' : speed,
timeout : 600,
    priority : name == 'install' ? 1 : 0,
  )
endforeach
