executable('kernels', 'kernels.c', 'contenders.c', dependencies : [bench_dependencies, fftcore_dep])
executable('realtime', 'realtime.c', dependencies : bench_dependencies)
executable('play', 'play.c', dependencies : bench_dependencies)
