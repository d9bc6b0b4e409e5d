executable('am8052-test', files('am8052-test.c', 'am8052-program.c'),
           dependencies: [qemuutil, qos])
