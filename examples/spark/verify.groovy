assert new File(basedir, 'build.log').text.contains('Spark on CORGI and one JVM on Phreak agree on 5700 clashes')
