executable('am8052-test', files('am8052-test.c', 'am8052-program.c'),
           c_args: '-DAM8052_OUT_OF_TREE', dependencies: [qemuutil, qos])
